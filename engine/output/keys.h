#pragma once

#include "case/schema.h"

/* [monitor] */
void output_declare_keys(Schema *schema);
