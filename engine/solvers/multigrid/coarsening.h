/* A coarser level whose unknowns are the rigid motions of clusters of points. */
#pragma once

#include "solvers/multigrid/smoother.h"

typedef struct Coarsening Coarsening;

/* A way to make the prolongation P. */
typedef struct {
    /* Fills in the support, the weights and the entries of the matrix. */
    void (*build)(Coarsening *self, const Smoother *fine, const Adjacency *members, int components);
    /* coarse = P^T fine, and fine += P coarse; the matrix is the fine one. */
    void (*restriction)(const Coarsening *self, const BlockMatrix *matrix, const double *fine,
                        double *coarse);
    void (*prolongation)(const Coarsening *self, const BlockMatrix *matrix, const double *coarse,
                         double *fine);
} CoarseningType;

struct Coarsening {
    const CoarseningType *type;
    BlockMatrix matrix; /* P^T A P */
    Halo *halo;
    Adjacency support; /* for each coarse point, the fine ones that it moves */
    float *weights;    /* P, for each item, as the type keeps it */
};

/* Collective. Components are those of the field: 1, 2 or 3. */
Coarsening *coarsening_new(const CoarseningType *type, const Smoother *fine, int components);
void coarsening_free(Coarsening *self);
