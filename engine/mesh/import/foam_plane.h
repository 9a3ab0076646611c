/* OpenFOAM's 2-D meshes are one layer of 3-D cells: a slab between "empty" patches, or a "wedge". */
#pragma once

#include "mesh/core/mesh.h"

/* Each gives the 2-D mesh, in which the patches of that type are gone unless they have an edge in it. */
Mesh *foam_flatten_slab(const Mesh *slab, GPtrArray *warnings, GError **error);
/* The radius becomes x, and the axis y. */
Mesh *foam_flatten_wedge(const Mesh *wedge, GPtrArray *warnings, GError **error);
