/* The Dirichlet-Neumann iteration of one part of a step: the fluid is solved with its walls at d, the solid
 * under the fluid's force, and the residual is the solid's displacement of the interface less d. The next d
 * comes from IQN-ILS (Degroote, Bathe and Vierendeels, 2009), or from Aitken's relaxation (Kuettler and Wall,
 * 2008). */
#pragma once

#include "physics/couplings/fluid_solid/partitioned.h"

/* For the PhysicsType. Both sides are loaded at the end of the part. */
bool coupling_solve(Physics *physics, const Step *part, GError **error);
void coupling_accept(Physics *physics, const Step *part);
void coupling_rewind(Physics *physics);
