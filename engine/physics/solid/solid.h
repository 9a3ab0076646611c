/* The balance of momentum in a solid, on the undeformed mesh:  rho (a + c v) - div P = rho g. */
#pragma once

#include "model/physics.h"

extern const PhysicsType solid_physics;

/* Whether a step that fails is worth trying in smaller parts. */
bool solid_is_nonlinear(const Physics *physics);
/* Whether the answer depends on the path that the load takes. */
bool solid_is_plastic(const Physics *physics);
/* Whether the loads at time zero are to be carried before any time passes, as by a material that creeps. */
bool solid_starts_at_once(const Physics *physics);

/* Collective. The force of gravity on the whole solid, at the time of the last load. */
Vec3 solid_weight(const Physics *physics);
