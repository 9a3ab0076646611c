/* A simulation moves to another mesh in mid-run. */
#pragma once

#include "driver/simulation.h"

/* Collective. A new simulation of the same case, with the state that the old one has at the end of this step,
 * to carry on from the next. Takes the whole mesh, which only rank 0 has: of the same bodies, materials and
 * patches, in their undeformed shape. As after a checkpoint is read, there are no results until a step has
 * been solved. The old one can still go on, also after an error. */
Simulation *simulation_rebuild(Simulation *old, int step, Mesh *whole, Listener listener, GError **error);
