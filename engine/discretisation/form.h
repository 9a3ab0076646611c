/* A balance law  s(u, grad u) - div q(u, grad u) = 0,  as a physics hands it to a discretisation.
 * For a solid q is the stress; for heat it is k grad T. */
#pragma once

#include "base/lanes.h"

/* A value and its derivatives along x, y and z; or a source s and the columns of a flux q. */
typedef struct {
    Lanes value;
    Lanes gradient[3];
} Jet;

/* Turns the jets of u at count points, from first on, into source and flux, in place. The points of a
 * cell's group always come in one call. */
typedef void (*PointKernel)(void *context, int first, int count, Jet *jets);

/* Turns the jets of u at the surface points of one side: the value becomes the load q.n, per unit area. */
typedef void (*SideKernel)(void *context, int side, Jet *jets);

typedef enum {
    SIDE_HELD = 1 << 0,   /* some components are prescribed */
    SIDE_LOADED = 1 << 1, /* the side kernel is called */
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
    PointKernel at_points;
    SideKernel at_side; /* NULL: no loads */
    void *context;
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
