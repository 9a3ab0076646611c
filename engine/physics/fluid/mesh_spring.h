/* The elastic body that a moving mesh is taken for. Collective. */
#pragma once

#include "mesh/parallel/domain.h"

typedef struct MeshSpring MeshSpring;

/* For each used point, freedom projects on the directions in which it may follow the others. */
MeshSpring *mesh_spring_new(const Domain *domain, const Tensor *freedom, bool direct);
void mesh_spring_free(MeshSpring *self);

/* From the given displacements of the owned points, which have no free part, to those of all used points. */
void mesh_spring_solve(MeshSpring *self, const Vec3 *given, Vec3 *displacement);

/* Not collective. For each point of a cell, its weight in the cell's mean gradient. */
void cell_corner_slopes(const Domain *domain, int cell, Vec3 *slopes);
