/* From a point to a triangle, which may have collapsed to a segment. */
#pragma once

#include "base/tensor.h"

#include <float.h>
#include <stdbool.h>

static inline Vec3 triangle_nearest(const Vec3 corner[3], Vec3 point)
{
    const Vec3 normal = vec_cross(vec_sub(corner[1], corner[0]), vec_sub(corner[2], corner[0]));
    bool above = true;
    Vec3 least_gap = vec_sub(point, corner[0]);

    for (int k = 0; k < 3; k++) {
        const Vec3 edge = vec_sub(corner[(k + 1) % 3], corner[k]), offset = vec_sub(point, corner[k]);
        const double along = vec_dot(offset, edge) / (vec_dot(edge, edge) + DBL_MIN);
        const Vec3 gap = vec_add_scaled(offset, along < 0.0 ? 0.0 : along > 1.0 ? -1.0 : -along, edge);

        above = above && vec_dot(vec_cross(edge, offset), normal) > 0.0;
        least_gap = vec_dot(gap, gap) < vec_dot(least_gap, least_gap) ? gap : least_gap;
    }
    return above ? vec_add_scaled(point, -vec_dot(least_gap, normal) / vec_dot(normal, normal), normal)
                 : vec_sub(point, least_gap);
}

static inline double triangle_distance(const Vec3 corner[3], Vec3 point)
{
    return vec_norm(vec_sub(point, triangle_nearest(corner, point)));
}
