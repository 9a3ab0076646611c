/* The one schema of Flexure's case file, gathered from every part of the engine. */
#pragma once

#include "case/schema.h"

const Schema *flexure_schema(void);
