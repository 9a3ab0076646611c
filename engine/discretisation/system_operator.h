/* Makes from a linear system the operator that solvers/linear/krylov.h takes. For a system that is one form
 * this is the form's own. Any other has no matrix, and so is never factorised. */
#pragma once

#include "discretisation/system.h"
#include "solvers/linear/krylov.h"

typedef struct SystemOperator SystemOperator;

/* All are collective. It borrows the system. Symmetric: each field's own form is. */
SystemOperator *system_operator_new(const System *system, bool symmetric);
void system_operator_free(SystemOperator *self);
LinearOperator system_operator_linear(SystemOperator *self);

/* The norm of the rounding error in a residual at u. */
double system_operator_round_off(SystemOperator *self, const double *u);
/* Whether some field's preconditioner has more than two levels. */
bool system_operator_is_multigrid(const SystemOperator *self);
