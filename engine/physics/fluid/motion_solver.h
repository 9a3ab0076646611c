/* The elastic body that a moving mesh is taken for. Collective. */
#pragma once

#include "mesh/parallel/domain.h"

typedef struct MotionSolver MotionSolver;

/* For each used point, freedom projects on the directions in which it may follow the others. */
MotionSolver *motion_solver_new(const Domain *domain, const Tensor *freedom, bool direct);
void motion_solver_free(MotionSolver *self);

/* From the given displacements of the owned points, which have no free part, to those of all used points. */
void motion_solver_solve(MotionSolver *self, const Vec3 *prescribed, Vec3 *displacement);

/* Not collective. For each point of a cell, its weight in the cell's mean gradient. */
void cell_corner_slopes(const Domain *domain, int cell, Vec3 *slopes);
