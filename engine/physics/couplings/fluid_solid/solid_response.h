/* The solid's half of an iteration. */
#pragma once

#include "physics/couplings/fluid_solid/partitioned.h"

/* Under the fluid's present force. Fills solid_displacement, but for the chambers. */
bool coupling_solve_solid(Coupling *self, const Step *part, GError **error);
