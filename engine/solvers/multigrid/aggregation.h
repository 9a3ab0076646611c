/* Smoothed aggregation (Vanek, Mandel and Brezina 1996): the clusters' rigid motions are blurred by one step
 * of Jacobi's method. P has for each item a block, with a row for each coarse unknown. */
#pragma once

#include "solvers/multigrid/coarsening.h"

extern const CoarseningType aggregation_coarsening;
