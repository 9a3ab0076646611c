/* Whole meshes made from others: some cells of one, or two side by side. */
#pragma once

#include "mesh/core/mesh.h"

/* The cells that are kept, in their order. It has every region and patch of the whole, though some may be
 * empty. A face to a cell that is left out lies on the boundary. */
Mesh *mesh_portion(const Mesh *whole, const bool *keep);

/* Adds another mesh, which shares no point with it. Patches of one name become one; a region whose name is
 * taken gets the prefix; CAD faces, curves and vertices are numbered on from the last. */
void mesh_append(Mesh *mesh, const Mesh *other, const char *prefix);
