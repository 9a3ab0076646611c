/* The transport of a turbulence model's two quantities by the flow. Collective. */
#pragma once

#include "physics/fluid/flow.h"

/* NULL for laminar flow. */
Turbulence *turbulence_new(const Fluid *fluid);
void turbulence_free(Turbulence *self);
const char *turbulence_scale_name(const Turbulence *self);

/* After the mesh has moved. */
void turbulence_measure(Fluid *fluid);
/* Fills the domain with what the inlets bring. */
void turbulence_start(Fluid *fluid);
/* The eddy viscosity of the owned cells, from the gradient of the velocity. */
void turbulence_derive(Fluid *fluid);

/* Linearises both equations about the present state, and returns their mean relative residual. */
double turbulence_residual(Fluid *fluid);
/* Solves those; false if they are singular. */
bool turbulence_correct(Fluid *fluid);
