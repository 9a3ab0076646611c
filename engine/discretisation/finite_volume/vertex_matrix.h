/* The linear finite element matrix of a form on the mesh's points: one mean gradient for each cell, with
 * hourglass control (Flanagan and Belytschko 1981), and the interpolation from the points to the nodes. */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"
#include "solvers/multigrid/block_matrix.h"

Interpolation vertex_interpolation(const Space *space);

/* The symmetric part, on the points of the owned cells. */
BlockMatrix vertex_matrix(const Space *space, const Form *form, bool single);
