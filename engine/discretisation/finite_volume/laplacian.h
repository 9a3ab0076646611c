/* The fine part of the preconditioner: an incomplete Cholesky factor of the two-point Laplacian on one
 * rank's nodes. It removes errors that change from cell to cell. */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"

typedef struct Laplacian Laplacian;

Laplacian *laplacian_new(const Space *space, const Form *form);
void laplacian_free(Laplacian *self);

/* In place, on the owned nodes. */
void laplacian_solve(const Laplacian *self, Lanes *values);

/* The squared norm of the diagonal times u: the size of the terms that cancel in a residual. */
double laplacian_terms_squared(const Laplacian *self, const double *u);
