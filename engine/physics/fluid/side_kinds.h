/* Lays the conditions of the case on the sides, which makes each a wall, an inlet, open, or a slip wall. */
#pragma once

#include "physics/fluid/flow.h"

/* Fails where two conditions contradict each other. */
bool side_kinds_find(Fluid *self, GError **error);
