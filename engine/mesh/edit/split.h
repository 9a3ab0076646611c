/* Refines a mesh that has no geometry behind it. */
#pragma once

#include "mesh/core/mesh.h"

/* Replaces a finished mesh by one whose edges are halved so many times. Regions, patches and CAD tags carry
 * over. New points and edges follow the quadratic map of the cell that they split, so the shape stays as it
 * was. */
bool mesh_split(Mesh **mesh, int times, GError **error);
