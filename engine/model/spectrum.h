/* The modes of an equation's tangent against a symmetric form: a mass, or the stiffness that a stress takes
 * away. */
#pragma once

#include "model/equation.h"
#include "solvers/eigen/eigenpairs.h"

/* Collective. NULL on an error. With a mass, the motions that no support prevents come first. */
Spectrum *spectrum_find(Equation *equation, const Form *weight, WeightKind kind, int count, GError **error);
