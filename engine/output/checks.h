/* What a run checks of its own result, once it has ended. */
#pragma once

#include "model/physics.h"

/* Collective. Warns of each physics in the NULL-ended list whose budget is out, and returns the relative
 * imbalance of each, by the name of the physics and then of what it conserves. */
JsonObject *checks_make(Physics *const *physics);
