/* The balance of momentum that every algorithm solves. For each cell P, with F the flux out of a face:
 *
 *     V du/dt + sum (F - F_mesh) (u_f - u_P) + sum (p_f - p_P) A - sum viscous flux - V g = 0 */
#pragma once

#include "physics/fluid/flow.h"

/* Fills in the imbalance of momentum, and returns its relative size. */
double momentum_residual(Fluid *self);
/* The kinetic energy that convection destroys, over that which viscosity does. */
double momentum_numerical_dissipation(const Fluid *self);
