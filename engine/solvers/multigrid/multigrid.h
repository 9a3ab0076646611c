/* Algebraic multigrid on a block matrix, down to a level that is small enough to factorise. The cycle is that
 * of Trottenberg, Oosterlee and Schueller (2001), with symmetric Gauss-Seidel. */
#pragma once

#include "solvers/multigrid/block_matrix.h"

typedef struct Multigrid Multigrid;

typedef struct {
    int components;       /* of the field */
    double most_unknowns; /* of a level that is factorised */
    bool singular;        /* the matrix has free motions */
} MultigridOptions;

/* All are collective. The matrix must outlive this. One in single precision is not smoothed but only
 * blended, and its entries are freed. */
Multigrid *multigrid_new(BlockMatrix *matrix, MultigridOptions options);
void multigrid_free(Multigrid *self);
int multigrid_levels(const Multigrid *self);

/* One symmetric cycle. The residual is the sum of the ranks' parts, and is spoilt; x is whole on every copy.
 */
void multigrid_apply(const Multigrid *self, double *residual, double *x);
