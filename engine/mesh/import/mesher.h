/* Meshes a geometry with the confined helper program, unless the cache has the result. */
#pragma once

#include "mesh/import/readers.h"

/* Options are the helper's, without --source. Inputs has taken in every file that the mesh depends on; with
 * NULL the cache is not used. The mesh and its origin.size are in the unit of the source's coordinates. */
Mesh *mesher_run(const Import *import, const GPtrArray *options, GChecksum *inputs, GError **error);
