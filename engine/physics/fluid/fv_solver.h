/* The Krylov method and the preconditioner that suit each kind of FvMatrix. Collective. */
#pragma once

#include "physics/fluid/fv_matrix.h"

/* The prefix is that of its PETSc options. */
void fv_solver_create(FvMatrix *self, const char *prefix);
/* Once the matrix has its first values. False if it cannot be factorised. */
bool fv_solver_prepare(FvMatrix *self);
