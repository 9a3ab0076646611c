/* The lowest positive lambda, and their shapes x, with  K x = lambda W x. */
#pragma once

#include "solvers/eigen/pencil.h"

typedef struct {
    GArray *values;    /* double, rising */
    GPtrArray *shapes; /* of the pencil's size */
} Spectrum;

typedef enum {
    WEIGHT_IS_MASS,       /* positive definite */
    WEIGHT_IS_INDEFINITE, /* there may be fewer than were asked for */
} WeightKind;

typedef struct {
    Pencil pencil;
    WeightKind kind;
    int unknowns; /* on all ranks, or fewer: it bounds the Krylov space */
    /* Optional, with a mass: a basis of the null space of K, whose members come first, with lambda = 0. */
    int null_count;
    void (*null_vector)(void *context, int index, double *z);
    /* What to say if an operator is not symmetric, and if K is not positive on the shapes. */
    const char *if_unsymmetric, *if_indefinite;
} Eigenproblem;

/* Collective. NULL on an error. */
Spectrum *eigenpairs_find(const Eigenproblem *problem, int count, GError **error);
void spectrum_free(Spectrum *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Spectrum, spectrum_free)
