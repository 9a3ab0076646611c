/* A balance law  s(u, grad u) - div q(u, grad u) = 0,  as a physics hands it to a space: a sum of terms.
 * For a solid q is the stress; for heat it is k grad T. */
#pragma once

#include "base/lanes.h"

/* A value and its derivatives along x, y and z; or a source s and the columns of a flux q. */
typedef struct {
    Lanes value;
    Lanes gradient[3];
} Jet;

/* Consecutive material points, which are all those of one or more cells; or surface points, which are all
 * those of one or more sides. */
typedef struct {
    int first, count;
} Batch;

/* Replaces the jets of u at a batch of points by the term's part: in cells its source and flux, and on the
 * surface, in the value, its load q.n for each unit of area. A kernel writes nothing but the jets and what
 * its context keeps for those points and their cells, so batches may be of any length, and run in any order
 * or side by side. */
typedef void (*PointKernel)(const void *context, Batch batch, Jet *jets);

typedef struct {
    PointKernel kernel;
    const void *context;
} Term;

enum {
    TERM_SUM_LIMIT = 6
};

typedef struct {
    int count;
    Term term[TERM_SUM_LIMIT];
} TermSum;

void term_sum_add(TermSum *self, PointKernel kernel, const void *context);
void term_sum_apply_several(const TermSum *self, Batch batch, Jet *jets);

/* As a kernel does. */
static inline void term_sum_apply(const TermSum *self, Batch batch, Jet *jets)
{
    if (self->count == 1)
        self->term->kernel(self->term->context, batch, jets);
    else
        term_sum_apply_several(self, batch, jets);
}

typedef enum {
    SIDE_HELD = 1 << 0,   /* some components are prescribed */
    SIDE_LOADED = 1 << 1, /* the surface terms act */
} SideFlags;

/* Projects on the prescribed components. */
typedef struct {
    Lanes column[3];
} Projector;

/* How stiff a cell is, for stabilisation and preconditioning; Pa, or W/(m K). */
typedef struct {
    double shear;  /* 2 mu, or k */
    double normal; /* 2 mu + lambda, or k */
} Stiffness;

typedef struct MortarTerm MortarTerm;
typedef struct MixedPressure MixedPressure;

typedef struct {
    int components;
    const Stiffness *stiffness;      /* for each owned and facing cell */
    const unsigned char *side_flags; /* for each owned side */
    const Projector *held;           /* for each surface point */
    const Lanes *prescribed;         /* for each surface point; NULL: zero */
    TermSum in_cells;
    TermSum on_surface;       /* of the loaded sides */
    const double *softening;  /* for each owned and facing cell, a factor on the stabilisation; NULL: 1 */
    const MortarTerm *mortar; /* or NULL: see mortar.h */
    MixedPressure *mixed_pressure; /* or NULL: see mixed_pressure.h */
} Form;

static inline Lanes project(const Projector *projector, Lanes v)
{
    return lanes_combine(projector->column, lanes_to_vec(v));
}

static inline double harmonic_mean(double a, double b)
{
    return a + b > 0.0 ? 2.0 * a * b / (a + b) : 0.0;
}
