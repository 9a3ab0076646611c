/* What the last mesh says of the model, in words. Each is NULL while there is no mesh. */
#pragma once

#include "client/preview.h"

char *mesh_summary_extent(const MeshFacts *facts); /* "100 × 10 × 10 mm" */
char *mesh_summary_cells(const MeshFacts *facts);  /* "9,375 cells" */
char *mesh_summary_geometry(const MeshFacts *facts);
char *mesh_summary_quality(const MeshFacts *facts);
