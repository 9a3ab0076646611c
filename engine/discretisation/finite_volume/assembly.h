/* The matrix of a linear form, read off the matrix-free operator. Nodes that share no row get one colour,
 * and one application for each colour and component gives all their columns (Curtis, Powell and Reid 1974).
 */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"

#include <petscmat.h>

/* SpaceSolver.assemble. */
Mat finite_volume_assemble(Space *space, const Form *form, bool symmetric, GError **error);
