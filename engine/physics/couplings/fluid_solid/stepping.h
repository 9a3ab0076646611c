/* The coupling's part in the control of steps: for its PhysicsType. */
#pragma once

#include "physics/couplings/fluid_solid/partitioned.h"

StepPolicy coupling_step_policy(Physics *physics);
double coupling_longest_part(const Physics *physics);
bool coupling_may_retry(Physics *physics);
char *coupling_advise(Physics *physics, const Step *part, const char **culprit);
bool coupling_review(Physics *physics, GError **error);
