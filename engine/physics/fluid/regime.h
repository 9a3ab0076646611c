/* Whether the flow is of the kind that the case takes it for. */
#pragma once

#include "physics/fluid/flow.h"

/* Once: of a laminar run at a turbulent Reynolds number, or of wall cells that do not suit the model. */
void regime_warn(Fluid *self);
