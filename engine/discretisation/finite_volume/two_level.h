/* The preconditioner of the finite volume schemes: the sum of a fine part on the nodes (laplacian.h) and a
 * coarse part on the mesh's points (vertex_solver.h). This is an auxiliary space method (Xu 1996). */
#pragma once

#include "discretisation/space_solver.h"

extern const PreconditionerType two_level_preconditioner;

/* For SchemeCosts. A factorisation by nested dissection costs the nodes squared in 3-D and their power 1.5 in
 * 2-D, and an iteration is in proportion to the nodes. */
#define FACTORISATION_2D (1.0 / 9.0)
#define FACTORISATION_3D (1.0 / 90.0)
