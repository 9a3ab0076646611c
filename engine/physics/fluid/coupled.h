/* The coupled algorithm: one block system corrects velocity and pressure together (Darwish, Sraj and
 * Moukalled, 2009). */
#pragma once

#include "physics/fluid/flow.h"

/* False if the matrix cannot be factorised. */
bool coupled_assemble(Fluid *self, double residual);
/* From an imbalance that is up to date. */
void coupled_correct(Fluid *self);
