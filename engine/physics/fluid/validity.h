/* What a flow checks of its own result. All is collective. */
#pragma once

#include "physics/fluid/flow.h"

/* Once each: of a Mach number that is too high, and of an opening whose pressure ignores gravity. */
void flow_watch_validity(Fluid *self);
Budget flow_budget(const Physics *physics);
