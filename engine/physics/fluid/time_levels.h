/* The three levels of time of the backward difference, BDF2 with steps of any length (Gear, 1971). */
#pragma once

#include "physics/fluid/flow.h"

void time_level_copy(const Fluid *self, TimeLevel to, TimeLevel from);
/* Sets the backward difference, and the first guess of the step. */
void time_levels_begin_step(Fluid *self, double length);
/* The present level becomes the old one. */
void time_levels_end_step(Fluid *self, double length);
/* Likewise for the shape of the mesh. */
void time_levels_keep_shape(Fluid *self);
/* Moves the mesh to the boundary that has been loaded, and sets the mesh flux. */
bool time_levels_move_mesh(Fluid *self, GError **error);
