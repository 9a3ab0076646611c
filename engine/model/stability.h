/* Newton's method finds an unstable solution as readily as a stable one. */
#pragma once

#include "model/equation.h"

/* Collective. negative_curvature_find() on the tangent; a direction of zero is replaced by a start of its
 * own. */
bool stability_search(Equation *equation, double *direction, double *stiffness, GError **error);
