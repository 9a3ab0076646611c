/* The segregated algorithm, in a space that has a matrix for it: each correction solves roughly with that
 * matrix, and all else stays in the residual, as a deferred correction. */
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
