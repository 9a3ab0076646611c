/* Whether a stiffness is unstable, at the cost of a few rough solves. */
#pragma once

#include "solvers/eigen/pencil.h"

/* Collective. Looks among the softest modes for a z with z . K z < 0; W must not be negative. It may miss
 * one, but what it finds is certain. It starts from direction, and replaces that by z, of unit length.
 * *stiffness is z . K z, or zero if none is found. */
bool negative_curvature_find(const Pencil *pencil, double *direction, double *stiffness, GError **error);
