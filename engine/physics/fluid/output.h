/* The fluid's fields at a place, and its totals on a side: for its PhysicsType. */
#pragma once

#include "physics/fluid/flow.h"

void output_declare(Fluid *self);
void output_sample(const Physics *physics, Place place, double *values, double *trust);
void output_total(const Physics *physics, int side, double *values);
