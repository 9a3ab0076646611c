/* How far each cell is from the nearest wall. */
#pragma once

#include "physics/fluid/fv_mesh.h"

/* Collective. For the owned cells; infinite if there is no wall. Exact in 2-D. In 3-D a face counts as the
 * disc of its area. */
void wall_distances(const FvMesh *fv, double *distances);
