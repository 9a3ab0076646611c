/* The patches that a case names itself. */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* Adds a patch for each [patch] section that selects faces. */
void patches_from_case(Mesh *mesh, const Case *problem_case, Problems *problems);

/* The CAD face numbers that a [patch] section lists, in a new array of int. */
GArray *patch_cad_faces(const Section *section);
