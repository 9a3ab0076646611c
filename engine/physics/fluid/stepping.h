/* The flow's part in the control of steps: for its PhysicsType. */
#pragma once

#include "model/physics.h"

StepPolicy fluid_step_policy(Physics *physics);
double fluid_longest_part(const Physics *physics);
bool fluid_may_retry(Physics *physics);
char *fluid_advise(Physics *physics, const Step *step, const char **culprit);
/* Warns of the regime, and refuses a steady flow that is unstable. */
bool fluid_review(Physics *physics, GError **error);
