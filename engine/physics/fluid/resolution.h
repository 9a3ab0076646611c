/* Warns where the cells are too coarse for the flow that they carry. */
#pragma once

#include "physics/fluid/flow.h"

void resolution_warn(Fluid *self);
/* The one warning that also suits a flow that has not converged. */
void resolution_warn_of_inlet(Fluid *self);
