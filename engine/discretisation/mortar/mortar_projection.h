/* Extends a preconditioner M, which knows the constraints only up to the stiffness of their cells, to the
 * excess k along the rows V of the stiffer ones. With D a diagonal like the operator's and G = 1/k + V D^-1
 * V^T,
 *
 *     y = G^-1 V D^-1 r,    z = M (r - V^T y),    x = z - D^-1 V^T G^-1 (V z - y / k).
 *
 * For M = D^-1 this is Woodbury's exact inverse. The iterations then do not grow with the penalty. */
#pragma once

#include "discretisation/mortar/mortar.h"

typedef struct MortarProjection MortarProjection;

/* All are collective. */
MortarProjection *mortar_projection_new(const Form *form);
void mortar_projection_free(MortarProjection *self);

/* Follows the springs as they now are. */
void mortar_projection_update(MortarProjection *self);

/* M has just been made; and whether the springs have since changed too much for it. */
void mortar_projection_mark(MortarProjection *self);
bool mortar_projection_has_drifted(const MortarProjection *self);

/* Before M and after it. The first returns r - V^T y, which it keeps. */
const double *mortar_projection_begin(MortarProjection *self, const double *residual);
void mortar_projection_end(MortarProjection *self, double *correction);
