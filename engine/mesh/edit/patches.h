/* The patches that a case names itself. */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* Adds a patch for each [patch] section that selects faces. */
void patches_from_case(Mesh *mesh, const Case *problem_case, Problems *problems);

/* The names that its [boundary] sections give: a NULL-ended array to be freed with g_free(). */
const char **patches_with_conditions(const Case *problem_case);

/* The CAD face numbers that a [patch] section lists, in a new array of int. */
GArray *patch_cad_faces(const Section *section);
