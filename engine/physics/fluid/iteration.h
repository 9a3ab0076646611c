/* The outer iteration. Each pass measures the true imbalance and corrects the state with an approximate
 * inverse of it, coupled or segregated. The method of Anderson (1965) combines the passes. */
#pragma once

#include "physics/fluid/flow.h"

/* Sets the algorithm, the kind of linear solver and the tolerance. */
void iteration_choose(Fluid *self);
/* Solves from the present state: to the tolerance, or silently by a reduction that is not zero. */
bool iteration_solve(Fluid *self, double reduction, GError **error);
/* Not collective. Sets the error of a system that could not be factorised, and returns false. */
bool iteration_singular(GError **error);
void iteration_describe_effort(const Physics *physics, JsonObject *object);
