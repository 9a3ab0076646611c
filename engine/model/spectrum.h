/* The lowest positive lambda, and their shapes x, with  K x = lambda W x.  K is an equation's tangent and W a
 * symmetric form: a mass, or the stiffness that a stress takes away. */
#pragma once

#include "model/equation.h"

typedef struct {
    GArray *values;    /* double, rising */
    GPtrArray *shapes; /* of the equation's size */
} Spectrum;

typedef enum {
    WEIGHT_IS_MASS,       /* the motions that no support prevents come first, with lambda = 0 */
    WEIGHT_IS_INDEFINITE, /* there may be fewer than were asked for */
} WeightKind;

/* Collective. NULL on an error. */
Spectrum *spectrum_find(Equation *equation, const Form *weight, WeightKind kind, int count, GError **error);
void spectrum_free(Spectrum *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Spectrum, spectrum_free)
