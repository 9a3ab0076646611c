/* What can be checked only with both the case and its whole mesh at hand. */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* Returns for each cell the place of its [material] section in the case. Faults go to problems. */
int *consistency_check(const Case *problem, const Mesh *mesh, Problems *problems);
