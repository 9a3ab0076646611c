/* The one controller of steps. Each physics or coupling gives it a policy. */
#pragma once

#include "model/physics.h"

/* Its own, or one that takes every step whole. */
StepPolicy step_policy_of(Physics *physics);

/* Collective. Loads, solves and accepts a whole step, in as many parts as it needs. A failure to converge
 * says where it came and what to try. */
bool step_control_advance(Physics *physics, Step step, GError **error);
