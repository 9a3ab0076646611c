#include "discretisation/segregated.h"

#include "base/parallel.h"
#include "discretisation/space_solver.h"
#include "solvers/acceleration/secant.h"

#include <petscksp.h>

struct Segregated {
    KSP krylov;
    Vec residual, correction;

    int size;
    Secant *secants;
    double *last_u, *last_residual;
};

Segregated *segregated_new(const Space *space, const Form *form, double equation_relaxation)
{
    const double inner_tolerance = 0.1; /* the outer iterations change the right side anyway */
    const int size = space->nodes->owned * form->components;
    Segregated *self = g_new0(Segregated, 1);
    Mat matrix = space->type->solver->segregated_matrix(space, form, equation_relaxation);

    self->size = size;
    PETSC(KSPCreate(PETSC_COMM_WORLD, &self->krylov));
    PETSC(KSPSetOperators(self->krylov, matrix, matrix));
    PETSC(KSPSetType(self->krylov, KSPBCGS));
    PETSC(KSPSetTolerances(self->krylov, inner_tolerance, 0.0, PETSC_DEFAULT, 1000));
    PETSC(KSPSetOptionsPrefix(self->krylov, "segregated_"));
    PETSC(KSPSetFromOptions(self->krylov));
    PETSC(MatDestroy(&matrix));
    PETSC(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, PETSC_DECIDE, NULL, &self->residual));
    PETSC(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, PETSC_DECIDE, NULL, &self->correction));
    return self;
}

void segregated_free(Segregated *self)
{
    PETSC(KSPDestroy(&self->krylov));
    PETSC(VecDestroy(&self->residual));
    PETSC(VecDestroy(&self->correction));
    g_clear_pointer(&self->secants, secant_free);
    g_free(self->last_u);
    g_free(self->last_residual);
    g_free(self);
}

void segregated_solve(Segregated *self, const double *residual, double *correction)
{
    PETSC(VecPlaceArray(self->residual, residual));
    PETSC(VecPlaceArray(self->correction, correction));
    PETSC(KSPSolve(self->krylov, self->residual, self->correction));
    PETSC(VecResetArray(self->residual));
    PETSC(VecResetArray(self->correction));
}

void segregated_combine(Segregated *self, bool first, double *u, double *residual)
{
    const int capacity = 100;

    if (!self->secants) {
        self->secants = secant_new(self->size, capacity);
        self->last_u = g_new0(double, self->size + 1);
        self->last_residual = g_new0(double, self->size + 1);
    }
    for (int i = 0; i < self->size; i++) {
        self->last_u[i] = u[i] - self->last_u[i];
        self->last_residual[i] = residual[i] - self->last_residual[i];
    }
    if (!first)
        secant_add(self->secants, self->last_u, self->last_residual);
    memcpy(self->last_u, u, self->size * sizeof(double));
    memcpy(self->last_residual, residual, self->size * sizeof(double));
    secant_cancel(self->secants, u, residual);
}
