/* What "flexure check" says of a whole mesh. */
#pragma once

#include "mesh/core/mesh.h"

#include <json-glib/json-glib.h>

/* An object; docs/meshes.md lists its members. */
JsonNode *mesh_describe(const Mesh *mesh);

/* Lines for a terminal, each ended by a newline. */
char *mesh_describe_text(const Mesh *mesh);
