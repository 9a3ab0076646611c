/* Conforming, isoparametric Lagrange elements of degree 2 on tetrahedra and triangles (Ergatoudis, Irons and
 * Zienkiewicz 1968). */
#pragma once

#include "discretisation/space.h"

extern const SpaceType finite_element_space;
