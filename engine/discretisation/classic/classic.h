/* The cell-centred finite volume scheme, linear in each cell. */
#pragma once

#include "discretisation/space.h"

extern const SpaceType classic_space;
