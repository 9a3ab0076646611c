/* The spaces that [numerics] may ask for. */
#pragma once

#include "discretisation/space.h"

const SpaceType *space_type_named(const char *name);
