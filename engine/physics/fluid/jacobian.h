/* The compact, first-order derivative of the imbalance. What it lacks is left to deferred correction (Khosla
 * and Rubin, 1974). */
#pragma once

#include "physics/fluid/flow.h"

/* Added to the diagonal of momentum. */
typedef struct {
    double convective, total; /* parts of each cell's two rates */
    double uniform;           /* 1/s */
} Damping;

/* Of momentum alone if the matrix has no room for the pressure. Sets rAU as SIMPLEC has it. */
void jacobian_fill(Fluid *self, FvMatrix *matrix, Damping damping);
