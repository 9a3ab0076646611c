/* The level of the pressure, which the equations leave open. */
#pragma once

#include "physics/fluid/flow.h"

/* Gives each closed body a mean pressure of zero, or that of its chamber. */
void pressure_level_set(Fluid *self);
/* The first guess: hydrostatic, at the level that the open sides prescribe. */
void pressure_level_guess(Fluid *self);
