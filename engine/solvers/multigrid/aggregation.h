/* Smoothed aggregation (Vanek, Mandel and Brezina 1996): a coarser level whose unknowns are the rigid motions
 * of clusters of points, blurred by one step of Jacobi's method. */
#pragma once

#include "solvers/multigrid/smoother.h"

typedef struct {
    BlockMatrix matrix; /* P^T A P */
    Halo *halo;
    Adjacency support; /* for each coarse point, the fine ones that it moves */
    float *weights;    /* P: for each item, a block with a row for each coarse unknown */
    bool blended;      /* see blending.h */
} Coarsening;

/* Collective. Components are those of the field: 1, 2 or 3. */
Coarsening *coarsening_new(const Smoother *fine, int components);
void coarsening_free(Coarsening *self);

/* coarse = P^T fine, and fine = P coarse. */
void coarsening_restrict(const Coarsening *self, const BlockMatrix *matrix, const double *fine,
                         double *coarse);
void coarsening_prolong(const Coarsening *self, const BlockMatrix *matrix, const double *coarse,
                        double *fine);
