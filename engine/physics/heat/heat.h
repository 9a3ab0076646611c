/* Heat conduction: rho c dT/dt - div(k grad T) = heat source, on the undeformed body. */
#pragma once

#include "model/physics.h"

extern const PhysicsType heat_physics;

/* adoption.c, for the PhysicsType */
bool heat_adopt(Physics *physics, Physics *other, const Remap *remap, double time, GError **error);
