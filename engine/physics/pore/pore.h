/* Biot's flow through the pores of a solid with incompressible grains:
 *
 *     d/dt (porosity p / K_fluid + div u) - div(permeability / viscosity grad p) = 0
 *
 * p is the excess over the hydrostatic pressure. The solid carries the effective stress, sigma + p I. */
#pragma once

#include "model/diffusion.h"

typedef struct {
    Diffusion diffusion;
    const SharedField *dilatation; /* or NULL */
    double *applied; /* the pressure that it provides, at the material points; its coupling fills it */
} Pore;

extern const PhysicsType pore_physics;
