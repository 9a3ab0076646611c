/* Traits of a valid mesh that would give wrong answers without any sign. */
#pragma once

#include "mesh/core/mesh.h"

/* Adds texts to the warnings: for a body that is one cell thick, and for cells that touch but are not joined.
 */
void mesh_cautions(const Mesh *mesh, GPtrArray *warnings);
