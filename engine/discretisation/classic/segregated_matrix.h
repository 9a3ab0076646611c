/* The implicit part of the segregated algorithm on the classic discretisation (Jasak and Weller 2000): for
 * each component the compact Laplacian with K = 2 mu + lambda, and the inertia. Components meet only in the
 * nodes of supports that are oblique to the axes. */
#pragma once

#include "discretisation/space_solver.h"

/* SpaceSolver.segregated_matrix. */
Mat classic_segregated_matrix(const Space *space, const Form *form, double equation_relaxation);
