/* Solves with a matrix-free operator, by conjugate gradients (Hestenes and Stiefel 1952) or GMRES (Saad and
 * Schultz 1986). It starts with the operator's own preconditioner, and factorises the operator once iterating
 * has cost as much as that would: see strategy.h. */
#pragma once

#include "base/error.h"
#include "solvers/linear/strategy.h"

#include <petscmat.h>

/* Vectors are this rank's unknowns. All the functions are collective. */
typedef struct {
    int size;
    bool symmetric;
    bool low_memory;                   /* to begin with */
    int factor_cost, usual_iterations; /* see Strategy */
    double matrix_bytes;               /* an estimate, over all ranks */

    /* The preconditioner may work on a larger system, with the same solution, whose further unknowns follow
     * the others and have no load. The operator's own residual is at most gain times that system's. */
    bool augmented;
    int further_size;
    double gain;

    void *context;
    void (*apply)(void *context, bool augmented, const double *u, double *result);
    /* NULL, with the error set, when the run is interrupted. */
    Mat (*assemble)(void *context, GError **error);
    /* For a singular operator, else NULL: takes the null space out of a correction. */
    void (*remove_null_space)(void *context, double *correction);

    void (*prepare)(void *context, bool low_memory); /* makes the preconditioner */
    void (*release)(void *context);
    /* Optional, before each solve with the preconditioner. False if it must be made again. */
    bool (*follow)(void *context);
    void (*precondition)(void *context, const double *residual, double *correction);
} LinearOperator;

typedef struct {
    const char *name; /* the prefix of its PETSc options */
    SolverChoice choice;
    int max_iterations;
    void (*report)(void *context, double residual); /* after each iteration */
    /* Gives the final target, from a solution that has reached a provisional one. */
    double (*retarget)(void *context, const double *solution);
    void *context;
} KrylovSettings;

typedef struct Krylov Krylov;

/* All are collective. */
Krylov *krylov_new(const LinearOperator *system, const KrylovSettings *settings);
void krylov_free(Krylov *self);

/* The operator's coefficients have changed. The preconditioner is kept for as long as it pays. */
void krylov_changed(Krylov *self);
/* They have changed so much that it cannot. */
void krylov_forget(Krylov *self);

/* Until the residual's norm is under the target. One that is provisional is revised when it is reached. */
bool krylov_solve(Krylov *self, const double *load, double target, bool provisional, double *solution,
                  GError **error);

int krylov_iterations(const Krylov *self);
bool krylov_is_direct(const Krylov *self);
