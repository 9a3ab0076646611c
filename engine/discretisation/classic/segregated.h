/* The implicit part of the segregated algorithm on the classic discretisation: for each component the
 * compact Laplacian with K = 2 mu + lambda, and the inertia. All else stays in the residual, as a deferred
 * correction. Components meet only in the nodes of supports that are oblique to the axes. */
#pragma once

#include "discretisation/space.h"

typedef struct Segregated Segregated;

/* All are collective. Equation relaxation divides the diagonal of the cells' rows by its factor. */
Segregated *segregated_new(const Space *space, const Form *form, double equation_relaxation);
void segregated_free(Segregated *self);
void segregated_solve(Segregated *self, const double *residual, double *correction);

/* Anderson's acceleration: replaces u and its residual by the best combination with earlier ones. The first
 * of a solve has other loads than the last. */
void segregated_combine(Segregated *self, bool first, double *u, double *residual);
