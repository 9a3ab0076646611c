/* Block Gauss-Seidel on each rank's own points, and Jacobi on those that ranks share: a hybrid smoother
 * (Baker, Falgout, Kolev and Yang 2011). A residual is the sum of the ranks' parts; a solution is the same on
 * every copy. All is collective. */
#pragma once

#include "solvers/multigrid/block_matrix.h"

typedef struct {
    const BlockMatrix *matrix;
    bool *shared;
    double *inverse; /* of each point's whole diagonal block */
    double *scratch;
} Smoother;

Smoother *smoother_new(const BlockMatrix *matrix);
void smoother_free(Smoother *self);

/* Sets x by one sweep up from zero, and takes A x from the residual. */
void smoother_up(const Smoother *self, double *residual, double *x);
/* The transpose: adds one sweep down to x. The residual is spoilt. */
void smoother_down(const Smoother *self, double *residual, double *x);

/* An estimate of the largest eigenvalue of D^-1 A. */
double smoother_spectral_radius(const Smoother *self);
