/* What a mesh file declares of itself: planes of symmetry, periodic patches, inlets, an axis. Each keeps its
 * meaning or is named; the case's own conditions go first. */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* Collective; only rank 0 has the mesh. Adds its axisymmetry and its planes of symmetry to the case. */
void patch_types_adopt(Case *problem, const Mesh *whole, Problems *problems);

/* Not collective. Reports the patches of one medium that would lose their meaning, and cuts a fluid open
 * along the walls inside it. */
void patch_types_apply(const Case *problem, Mesh *mesh, Medium medium, Problems *problems);
