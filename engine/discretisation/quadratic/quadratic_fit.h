/* The least-squares quadratic of each cell (after Barth and Frederickson 1990), as weights on the
 * differences u_node - u_cell. */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"

/* One node's part in the terms from TERM_X on. */
typedef struct {
    double at[TERM_COUNT - 1];
} FitWeights;

/* Fills the stencil and returns, for each of its items, its part in each varying term. Moments are the
 * second moments of the owned and facing cells. */
double *quadratic_fit(Space *space, const Tensor *moments);

static inline FitWeights fit_weights_of_item(const double *weights, int dimension, gsize item)
{
    FitWeights all = {0};

    for (int i = 0; i < varying_terms(dimension); i++)
        all.at[varying_term(dimension, i) - TERM_X] = weights[item * varying_terms(dimension) + i];
    return all;
}

/* The lower triangle C with C C^T = moments. In 2-D its zz entry is 1. */
Tensor moments_root(Tensor moments, int dimension);
