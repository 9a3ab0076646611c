/* The coarse part of the preconditioner: a solve on the mesh's points, which removes smooth errors. */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"

typedef struct VertexSolver VertexSolver;

/* All are collective. Singular: the form has free motions. */
VertexSolver *vertex_solver_new(Space *space, const Form *form, bool singular, bool lean);
void vertex_solver_free(VertexSolver *self);
bool vertex_solver_is_multigrid(const VertexSolver *self);

/* Adds the correction for a residual, both on the owned nodes. */
void vertex_solver_add(VertexSolver *self, const Lanes *residual, Lanes *correction);
