/* What follows from the state of the cells. */
#pragma once

#include "physics/fluid/flow.h"

/* Brings the halo, the gradients, the viscosities and the rates into line with that state. */
void derived_update(Fluid *self);
