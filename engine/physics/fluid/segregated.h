/* SIMPLE (Patankar and Spalding, 1972), SIMPLEC (Van Doormaal and Raithby, 1984), PISO (Issa, 1986) and
 * PIMPLE, which is SIMPLEC within a step of time. Momentum is solved with the pressure held, and then
 * corrections p' restore continuity:
 *
 *     div(rAU grad p') = div u,     u -= rAU grad p',     p += p' */
#pragma once

#include "physics/fluid/flow.h"

/* Makes the starting velocity free of divergence, and the pressure that of the fluid at rest. */
bool segregated_project(Fluid *self);
/* The same for the fluxes alone. */
bool segregated_project_fluxes(Fluid *self);
/* False if a matrix cannot be factorised. */
bool segregated_assemble(Fluid *self);
/* One momentum predictor and its pressure correctors, from an imbalance that is up to date. */
void segregated_sweep(Fluid *self);
