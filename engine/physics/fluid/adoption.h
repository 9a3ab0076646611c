/* The flow from another mesh. Both are compared in their present shapes, since two meshes move differently
 * inside. */
#pragma once

#include "model/physics.h"

/* For the PhysicsType. */
bool fluid_adopt(Physics *physics, Physics *other, const Remap *remap, double time, GError **error);

/* Gives the wet walls the displacements that they had so many steps ago. */
typedef void (*WallPlacer)(void *context, int steps_ago);

/* Collective. Takes a new mesh through the two steps that ended at this time, so that its walls have their
 * speed. The lengths are those of the steps, last first, and zero where there was none. A coupling does this
 * before the fluid adopts its state. */
bool fluid_retrace_motion(Physics *physics, double time, const double *lengths, WallPlacer place,
                          void *context, GError **error);
