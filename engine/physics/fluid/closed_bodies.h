/* Bodies of fluid that have no open side. Their pressure needs a reference cell, and their fluxes must add up
 * to zero. */
#pragma once

#include "physics/fluid/flow.h"

void closed_bodies_find(Fluid *self);
/* Adjusts the prescribed fluxes, or fails if they are too far out. */
bool closed_bodies_balance(Fluid *self, GError **error);
