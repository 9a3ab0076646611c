/* A linear system with a block of unknowns in each cell, coupled to those of its face neighbours. Every
 * function that is not inline is collective. */
#pragma once

#include "physics/fluid/fv_mesh.h"

#include <petscksp.h>

typedef enum {
    FV_MATRIX_TRANSPORT, /* diagonally dominant: incomplete factorisation will do */
    FV_MATRIX_POISSON,
    FV_MATRIX_SADDLE, /* velocity and pressure */
} FvMatrixKind;

typedef struct {
    const FvMesh *fv;
    FvMatrixKind kind;
    bool direct;
    int width;
    /* Blocks, by rows: of each local cell, of the neighbour in the owner's row, and the other way round. */
    double *diagonal, *upper, *lower;
    double *right_side, *solution; /* for the local cells */
    int iterations;                /* in all */

    int *numbers;
    Mat matrix;
    KSP solver;
    bool prepared;
    int fresh_iterations, excess_iterations; /* with a new preconditioner; beyond those, since */
} FvMatrix;

/* The prefix is that of its PETSc options. */
FvMatrix *fv_matrix_new(const FvMesh *fv, FvMatrixKind kind, int width, bool direct, const char *prefix);
void fv_matrix_free(FvMatrix *self);

void fv_matrix_clear(FvMatrix *self);
/* Takes the blocks as they now are. False if they cannot be factorised. */
bool fv_matrix_assemble(FvMatrix *self);
/* Reduces the residual by the factor, or as far as it can. The solution's halo is brought up to date. */
void fv_matrix_solve(FvMatrix *self, double reduction);

static inline double *fv_matrix_block(const FvMatrix *self, double *blocks, int index)
{
    return blocks + (gsize)index * self->width * self->width;
}
