/* Makes from a linear form on a space the operator that solvers/linear/krylov.h takes. */
#pragma once

#include "discretisation/free_motions.h"
#include "solvers/linear/krylov.h"

typedef struct FormOperator FormOperator;

/* All are collective. It borrows its arguments. Symmetric: the form; the scheme may not be. free_motions may
 * be NULL. */
FormOperator *form_operator_new(Space *space, const Form *form, bool symmetric,
                                const FreeMotions *free_motions);
void form_operator_free(FormOperator *self);
LinearOperator form_operator_linear(FormOperator *self);

/* The norm of the rounding error in a residual at u. */
double form_operator_round_off(FormOperator *self, const double *u);
bool form_operator_is_multigrid(const FormOperator *self);
