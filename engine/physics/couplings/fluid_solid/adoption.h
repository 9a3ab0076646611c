/* The interface's past, from another pair of meshes. */
#pragma once

#include "model/physics.h"

/* For the PhysicsType; after the solid's, and before the fluid's. */
bool coupling_adopt(Physics *physics, Physics *other, const Remap *remap, double time, GError **error);
