/* The flow on a side, from its condition and its cell. */
#pragma once

#include "physics/fluid/flow.h"

Vec3 side_velocity(const Fluid *self, int index);
/* At the point where the gradient's fit has the side. */
Vec3 side_fitted_velocity(const Fluid *self, int index);
double side_pressure(const Fluid *self, int index);
double side_viscosity(const Fluid *self, int index);
/* What viscosity exerts on the fluid, for each unit of area, less the part nu grad u^T . n. */
Vec3 side_friction(const Fluid *self, int index);

/* For the pressure of the open sides, from the cells' velocities. */
void backflow_update_losses(Fluid *self);
