/* How far a point is from a face or a cell. */
#pragma once

#include "mesh/core/geometry.h"

Vec3 face_nearest_point(const Mesh *mesh, const Geometry *geometry, int face, Vec3 point);

/* The point itself if it lies in the cell. */
Vec3 cell_nearest_point(const Mesh *mesh, const Geometry *geometry, int cell, Vec3 point);

static inline double vec_distance(Vec3 a, Vec3 b)
{
    return vec_norm(vec_sub(a, b));
}
