/* A linear system with a block of unknowns in each cell, coupled to those of its face neighbours. Every
 * function that is not inline is collective. */
#pragma once

#include "physics/fluid/grid.h"

#include <petscksp.h>

typedef enum {
    SYSTEM_TRANSPORT, /* diagonally dominant: incomplete factorisation will do */
    SYSTEM_POISSON,
    SYSTEM_SADDLE, /* velocity and pressure */
} SystemKind;

typedef struct {
    const Grid *grid;
    SystemKind kind;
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
} System;

/* The prefix is that of its PETSc options. */
System *system_new(const Grid *grid, SystemKind kind, int width, bool direct, const char *prefix);
void system_free(System *self);

void system_clear(System *self);
/* Takes the blocks as they now are. False if they cannot be factorised. */
bool system_assemble(System *self);
/* Reduces the residual by the factor, or as far as it can. The solution's halo is brought up to date. */
void system_solve(System *self, double reduction);

static inline double *system_block(const System *self, double *blocks, int index)
{
    return blocks + (gsize)index * self->width * self->width;
}
