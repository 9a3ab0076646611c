/* The law of the wall in the cells beside it (Launder and Spalding, 1974). */
#pragma once

#include "physics/fluid/flow.h"

/* Before the gradients are fitted. */
void wall_functions_apply(Fluid *fluid);
/* Once, if the cells on the walls do not suit the model. */
void wall_functions_warn(Fluid *fluid);
