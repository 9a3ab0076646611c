/* Newton's method finds an unstable solution as readily as a stable one. */
#pragma once

#include "model/equation.h"

/* Collective. Looks among the tangent's softest modes for a direction z with z . K z < 0. It may miss one,
 * but what it finds is certain. direction is also where the search starts, unless it is zero. *stiffness is z
 * . K z, or zero if there is none. */
bool stability_search(Equation *equation, double *direction, double *stiffness, GError **error);
