/* Forces between faces that the mesh does not join. A constraint's jump is the mean displacement of some
 * pieces of faces less that of others: jump = B u. Its force f acts back on the same pieces, so the residual
 * gains B^T f, and the tangent B^T K B. Every rank holds every constraint. This is a mortar method
 * (Bernardi, Maday and Patera 1994) with a constant multiplier on each face, enforced by a penalty. */
#pragma once

#include "base/parallel.h"
#include "discretisation/mortar/traces.h"

/* The signed share of a constraint that lies on one face. */
typedef struct {
    int face;
    double moments[TERM_COUNT]; /* the weights of the terms of that face's polynomial */
} MortarSegment;

/* All in N/m. */
typedef struct {
    Tensor tangent;
    /* For the preconditioner: a positive likeness of the tangent, along orthogonal unit axes. */
    Vec3 axis[3];
    double stiffness[3];
    double of_cells; /* the stiffness of the cells on either side, in series */
} PenaltySpring;

typedef struct {
    const Traces *traces;
    int count;
    GArray *segments;                            /* MortarSegment */
    GArray *segment_start;                       /* int */
    GArray *row_start, *row_nodes, *row_weights; /* B */
    GArray *springs;                             /* PenaltySpring; for the physics to fill in */
    Lanes *at_nodes;                             /* scratch */
    int *slot;                                   /* scratch: -1 for each node */
} Mortar;

struct MortarTerm {
    Mortar *mortar;
    /* Turns the jumps into forces, in place; NULL: the springs' tangents do. */
    void (*kernel)(void *context, Lanes *jumps);
    void *context;
};

Mortar *mortar_new(const Traces *traces);
void mortar_free(Mortar *self);

/* Forgets all constraints. */
void mortar_clear(Mortar *self);
/* Returns its number. The rank of the first piece's face answers for the constraint where only one may. */
int mortar_add(Mortar *self, const MortarSegment *segments, int count);

static inline PenaltySpring *mortar_spring(const Mortar *self, int constraint)
{
    return &g_array_index(self->springs, PenaltySpring, constraint);
}

static inline const MortarSegment *mortar_segments(const Mortar *self, int constraint, int *count)
{
    const int *start = &g_array_index(self->segment_start, int, constraint);

    *count = start[1] - start[0];
    return &g_array_index(self->segments, MortarSegment, start[0]);
}

static inline bool mortar_owns(const Mortar *self, int constraint)
{
    int count = 0;

    return self->traces->faces[mortar_segments(self, constraint, &count)->face].rank == parallel_rank();
}

/* Adds a position on the piece's face, with its weight. */
void mortar_segment_add(MortarSegment *piece, const Traces *traces, Vec3 position, double weight);

/* One row of B times values at the traces' nodes, and the transpose, which adds to them. */
Lanes mortar_jump(const Mortar *self, int constraint, const Lanes *values);
void mortar_spread(const Mortar *self, int constraint, Lanes force, Lanes *values);

/* Collective; adds to what space_apply() gives. */
void mortar_apply(const MortarTerm *form, int components, const double *u, double *residual,
                  Lanes *side_force);

/* Collective. The norm of the rounding error in the springs' forces at u. */
double mortar_round_off(const Mortar *self, int components, const double *u);
