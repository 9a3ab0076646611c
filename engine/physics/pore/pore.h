/* Biot's flow through the pores of a solid with incompressible grains:
 *
 *     d/dt (porosity p / K_fluid + div u) - div(permeability / viscosity grad p) = 0
 *
 * p is the excess over the hydrostatic pressure. The solid carries the effective stress, sigma + p I. */
#pragma once

#include "model/physics.h"

extern const PhysicsType pore_physics;

/* Collective. Solves the flow and the solid's balance together. */
bool pore_solve_with_solid(Physics *pore, Physics *solid, const Step *step, GError **error);
