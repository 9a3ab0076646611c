/* The preconditioner of the finite elements: multigrid over the degrees (Ronquist and Patera 1987). A sweep
 * of block Gauss-Seidel on the quadratic elements goes before and after a cycle of algebraic multigrid on the
 * linear ones, whose matrix is the Galerkin product, taken cell by cell. */
#pragma once

#include "discretisation/space_solver.h"

extern const PreconditionerType element_multigrid;
