/* The flow as one vector, for Anderson's method. */
#pragma once

#include "physics/fluid/flow.h"

/* The cells' unknowns, then the fluxes if they are corrected on their own. */
typedef struct {
    int width, measured, length;
    double *before, *after, *weights;
} Packing;

Packing packing_new(const Fluid *self);
void packing_clear(Packing *packing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Packing, packing_clear)

/* From the present state to a vector, and back. */
void packing_read(const Fluid *self, const Packing *packing, double *vector);
void packing_write(Fluid *self, const Packing *packing, const double *vector);
void packing_weigh(const Fluid *self, Packing *packing);
