/* The transport of a turbulence model's two quantities by the flow. Collective. */
#pragma once

#include "physics/fluid/state.h"

/* NULL for laminar flow. */
Turbulence *turbulence_new(const Fluid *fluid);
void turbulence_free(Turbulence *self);
const char *turbulence_scale_name(const Turbulence *self);

/* After the mesh has moved. */
void turbulence_measure(Fluid *fluid);
/* Fills the domain with what the inlets bring. */
void turbulence_start(Fluid *fluid);
/* Applies the law of the wall; before the gradients are fitted. */
void wall_functions_apply(Fluid *fluid);
/* The eddy viscosity of the owned cells, from the gradient of the velocity. */
void turbulence_derive(Fluid *fluid);

/* Linearises both equations about the present state, and returns their larger relative residual. */
double turbulence_imbalance(Fluid *fluid);
/* Solves those; false if they are singular. */
bool turbulence_correct(Fluid *fluid);

/* Once, if the cells on the walls do not suit the model. */
void wall_functions_warn(Fluid *fluid);
