/* A physics takes over the state of its like on another mesh. */
#pragma once

#include "discretisation/transfer/remap.h"
#include "model/physics.h"

/* Collective. Maps each stored array as it declares, loads the conditions of this time, at which the old
 * physics has ended a step, and resumes. The remap is between the spaces of their models. */
bool physics_adopt(Physics *self, Physics *old, const Remap *remap, double time, GError **error);
