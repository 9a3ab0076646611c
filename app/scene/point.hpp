/* Arithmetic on points and directions. */
#pragma once

#include "scene/scene.h"

#include <cmath>

inline Point point_from(const double *values)
{
    return {{values[0], values[1], values[2]}};
}

inline Point operator+(Point a, Point b)
{
    return {{a.at[0] + b.at[0], a.at[1] + b.at[1], a.at[2] + b.at[2]}};
}

inline Point operator*(double factor, Point a)
{
    return {{factor * a.at[0], factor * a.at[1], factor * a.at[2]}};
}

inline Point operator-(Point a, Point b)
{
    return a + -1.0 * b;
}

inline double dot(Point a, Point b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

inline double norm(Point a)
{
    return std::sqrt(dot(a, a));
}

inline Point unit(Point a)
{
    const double length = norm(a);
    return length > 0 ? (1 / length) * a : a;
}

inline Point cross(Point a, Point b)
{
    return {{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
             a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}
