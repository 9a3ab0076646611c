/* A bulk modulus far above the shear modulus leaves no preconditioner of the displacement any good. So the
 * iterative solver takes its excess out of the tangent, and gives each cell a pressure as an unknown:
 *
 *     K_soft u + B^T p = f,      B u - V p / excess = 0,      with B u = V times the mean dilatation.
 *
 * The displacement is the same. In the solver's vectors the cells' pressures follow the nodes' components.
 * The preconditioner is the block diagonal one of Silvester and Wathen (1994). */
#pragma once

#include "discretisation/space.h"

struct MixedPressure {
    const Stiffness *stiffness;
    int count;
    double *excess; /* Pa, for each owned cell; zero where it is not constrained */
    double *area;   /* m^2: turns a pressure into a force, so that all rows are alike */
    double gain;    /* the most that the displacement's own residual may be, over that of this system */

    bool released;          /* the tangent is the soft one */
    const double *pressure; /* NULL: zero */
    double *dilatation;     /* NULL: not wanted */
};

/* Collective. NULL if no cell needs it. keep is below 1 in the cells that have a mean dilatation. */
MixedPressure *mixed_pressure_new(const Space *space, const Stiffness *stiffness, const double *keep);
void mixed_pressure_free(MixedPressure *self);

/* The tangent's bulk modulus in a cell has changed. */
void mixed_pressure_set_modulus(MixedPressure *self, int cell, double modulus);

/* For the tangent's kernel: where the constraint acts, it adds the pressure that the second returns. */
static inline bool mixed_pressure_acts(const MixedPressure *self, int cell)
{
    return self && self->released && self->excess[cell] > 0.0;
}

static inline double mixed_pressure_exchange(MixedPressure *self, int cell, double dilatation)
{
    if (self->dilatation)
        self->dilatation[cell] = dilatation;
    return (self->pressure ? self->pressure[cell] : 0.0) - self->excess[cell] * dilatation;
}

/* For the solver. Self may be NULL in the first. */
void mixed_pressure_release(MixedPressure *self, bool released);
void mixed_pressure_apply(Space *space, const Form *form, const double *unknowns, double *residual);
/* Fills in the pressures of the correction. */
void mixed_pressure_precondition(const Space *space, const Form *form, const double *residual,
                                 double *correction);
