/* How the imbalances of mass and of momentum are measured. */
#pragma once

#include "base/parallel.h"

/* The part of a pressure that rounding may spoil. */
#define PRESSURE_ROUNDING 1e-14

/* Collective. From this rank's sums of the imbalance and of the terms: at most 1, or NaN after an overflow.
 */
static inline double relative_residual(double residual, double scale)
{
    double sums[] = {residual, scale};

    parallel_sum_each(sums, 2);
    if (!isfinite(sums[0] + sums[1]))
        return NAN;
    return sums[0] == 0.0 ? 0.0 : sums[0] / MAX(sums[0], sums[1]);
}
