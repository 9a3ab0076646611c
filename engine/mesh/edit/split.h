/* Refines a mesh that has no geometry behind it. */
#pragma once

#include "mesh/core/mesh.h"

/* Replaces a finished mesh by one whose edges are halved so many times. Regions, patches and CAD faces carry
 * over, and faces stay as flat as they were. */
bool mesh_split(Mesh **mesh, int times, GError **error);
