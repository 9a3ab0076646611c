/* A .vtu file of what the app draws and picks before there are results. docs/meshes.md lists its arrays. */
#pragma once

#include "mesh/core/mesh.h"

#include <stdbool.h>

typedef enum {
    PREVIEW_BOUNDARY_FACE,
    PREVIEW_INTERIOR_FACE, /* of a patch, or between regions */
    PREVIEW_PLANE_CELL,
    PREVIEW_WORST_CELL,
} PreviewKind;

bool preview_write(const Mesh *mesh, const char *path, GError **error);
