/* Boxes with their sides along the axes. */
#pragma once

#include "base/tensor.h"

typedef struct {
    Vec3 low, high;
} Box;

static inline Box box_empty(void)
{
    return (Box){vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
}

static inline void box_include(Box *box, Vec3 point)
{
    for (int axis = 0; axis < 3; axis++) {
        box->low.at[axis] = fmin(box->low.at[axis], point.at[axis]);
        box->high.at[axis] = fmax(box->high.at[axis], point.at[axis]);
    }
}

static inline Box box_of_points(const Vec3 *points, int count)
{
    Box box = box_empty();

    for (int i = 0; i < count; i++)
        box_include(&box, points[i]);
    return box;
}

static inline Vec3 box_extent(Box box)
{
    return vec_sub(box.high, box.low);
}
