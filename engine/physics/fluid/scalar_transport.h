/* The transport of a scalar at the cells' centres by a flow that is free of divergence, on a mesh that may
 * move:
 *
 *     D phi / Dt = div(diffusivity grad phi) + gain - loss
 *
 * One iteration is: set the values and the sides, find the gradients, set the terms, linearise, and correct.
 * The matrix is upwind and orthogonal, and the rest is left to deferred correction (Khosla and Rubin, 1974).
 * Collective. */
#pragma once

#include "discretisation/backward.h"
#include "physics/fluid/fv_matrix.h"

typedef struct {
    double diffusivity;
    double gain, loss;
    double stiffness; /* 1/s: no less than d loss / d phi */
} TransportTerms;

typedef struct {
    Vec3 gradient;
    TransportTerms terms;
} ScalarCoefficients;

/* The rest of what is known of an owned cell. */
typedef struct {
    double old, older; /* its values at the last two levels of time */
    double damping;    /* 1/s, on the diagonal alone: it slows the iteration, and leaves the solution */
    double fixed_value, fixed_weight; /* from 0 to 1: how far phi = fixed_value replaces its equation */
    double term_size; /* after linearising: the sum of its terms' sizes, to measure its residual by */
} ScalarCell;

typedef enum {
    SCALAR_ZERO_GRADIENT,
    SCALAR_INFLOW,      /* fluid that enters brings the value; the first cell is then of first order */
    SCALAR_FIXED_VALUE, /* the face has the value, also for diffusion and the gradient */
} ScalarSideKind;

typedef struct {
    ScalarSideKind kind;
    double value;
} ScalarSide;

typedef enum {
    SCALAR_POSITIVE = 1 << 0,       /* it must stay above zero, and may span many decades */
    SCALAR_INVERSE_SQUARE = 1 << 1, /* positive, and where it is steep 1 / sqrt(phi) is what is linear */
} ScalarFlags;

/* What carries the scalar through one step. */
typedef struct {
    const double *flux; /* relative to the mesh, m^3/s: of the internal faces, then of the sides */
    Backward rate;      /* zero in a steady problem */
    const double *old_volume, *older_volume;
} ScalarFlow;

typedef struct {
    const FvMesh *fv;
    ScalarFlags flags;
    double *value;                    /* for the local cells; the caller keeps the halo up to date */
    ScalarCoefficients *coefficients; /* the caller sets the terms of the owned cells */
    ScalarCell *cells;
    ScalarSide *sides;
    FvMatrix *matrix; /* after linearising, its right side is the residual */
} ScalarTransport;

/* All starts as zero. The prefix is that of its PETSc options. */
ScalarTransport *scalar_transport_new(const FvMesh *fv, ScalarFlags flags, const char *prefix);
void scalar_transport_free(ScalarTransport *self);

void scalar_transport_find_gradients(ScalarTransport *self);
void scalar_transport_linearise(ScalarTransport *self, const ScalarFlow *flow);
/* Solves that system until its residual has fallen by the factor, and corrects the owned cells' values. False
 * if it is singular. */
bool scalar_transport_correct(ScalarTransport *self, double reduction);
