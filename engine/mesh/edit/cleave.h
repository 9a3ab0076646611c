/* Cuts a mesh open along some of its inner faces. */
#pragma once

#include "mesh/core/mesh.h"

/* Each flagged face, which has a cell on either side, gets a twin in all its patches, and both then lie on
 * the boundary. A point is doubled where the cut parts the cells around it. Returns for each face its twin,
 * or -1.
 */
int *mesh_cleave(Mesh *mesh, const bool *cut);
