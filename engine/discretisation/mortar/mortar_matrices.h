/* The constraints' part in the matrices. The two levels of the preconditioner take each spring only up to the
 * stiffness of its cells: a stiffer one would lock them. The rest is left to mortar_projection.h. */
#pragma once

#include "discretisation/mortar/mortar.h"
#include "solvers/multigrid/block_matrix.h"

/* Collective. Replaces the operator's matrix with its sum with B^T K B. */
void mortar_add_to_matrix(const Mortar *mortar, int components, bool symmetric, Mat *matrix);

/* Collective. Widens the matrix of the mesh's points; it then borrows the halo that is returned. */
Halo *mortar_add_to_vertices(const Mortar *mortar, BlockMatrix *matrix);

/* For each face of the traces, the diagonal of the springs that act on it. */
Lanes *mortar_face_springs(const Mortar *mortar);
