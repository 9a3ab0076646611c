/* The fluxes, and the balance of mass in each cell: sum F = 0.
 *
 * F = A . u_f + s, where s is the term of Rhie and Chow (1983). It has an equation of its own, so that its
 * steady value depends on neither the relaxation (Majumdar, 1988) nor the time step (Choi, 1999):
 *
 *     ds/dt + rate s = -conductance (p_N - p_P - d . grad p) */
#pragma once

#include "physics/fluid/flow.h"

/* The fluxes that the state gives. With keep, the flux stays and s takes up the difference. */
void continuity_fluxes(Fluid *self, bool keep);
/* Fills in the imbalance of mass, and returns its relative size. */
double continuity_residual(Fluid *self);
