/* Solves with a linear form on a space: makes from the two the operator that solvers/linear/krylov.h takes.
 */
#pragma once

#include "discretisation/free_motions.h"
#include "solvers/linear/strategy.h"

typedef struct {
    const char *name; /* the prefix of its PETSc options */
    Space *space;
    const Form *form;
    bool symmetric;                  /* the form; the scheme may not be */
    const FreeMotions *free_motions; /* or NULL */
    SolverChoice choice;
    int max_iterations;
    void (*report)(void *context, double residual); /* after each iteration */
    /* Gives the final target, from a solution that has reached a provisional one. */
    double (*retarget)(void *context, const double *solution);
    void *context;
} LinearProblem;

typedef struct LinearSolver LinearSolver;

/* All are collective. */
LinearSolver *linear_solver_new(const LinearProblem *problem);
void linear_solver_free(LinearSolver *self);

/* The form's coefficients have changed. The preconditioner is kept for as long as it pays. */
void linear_solver_changed(LinearSolver *self);
/* They have changed so much that it cannot. */
void linear_solver_forget(LinearSolver *self);

/* Until the residual's norm is under the target. One that is provisional is revised when it is reached. */
bool linear_solver_solve(LinearSolver *self, const double *load, double target, bool provisional,
                         double *solution, GError **error);

/* The norm of the rounding error in a residual at u. */
double linear_solver_round_off(LinearSolver *self, const double *u);

int linear_solver_iterations(const LinearSolver *self);
const char *linear_solver_method(const LinearSolver *self);
