/* What the fluid exerts on a side. */
#pragma once

#include "physics/fluid/flow.h"

/* N. */
Vec3 side_total_force(const Fluid *self, int side);
Vec3 side_pressure_force(const Fluid *self, int index);
/* The tangential traction over the density. */
Vec3 side_wall_shear(const Fluid *self, int side);
/* The height of the cell's centre, in wall units. */
double side_y_plus(const Fluid *self, int side);
