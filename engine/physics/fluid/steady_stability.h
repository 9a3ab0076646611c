/* The iteration can converge on a steady flow that nature would leave at once, such as a symmetric wake. So a
 * laminar one is disturbed and followed in time, unless it is slow or nearly parallel. */
#pragma once

#include "physics/fluid/flow.h"

/* Fails if the disturbance grows. The flow is left as it was. */
bool steady_stability_check(Fluid *self, GError **error);
