#include "physics/fluid/forces.h"

#include "physics/fluid/boundary_values.h"

/* What the fluid's viscosity exerts on a side. The part nu grad u^T . n vanishes on a wall at rest; on one
 * that slides or turns it follows from the derivatives along the wall. */
static Vec3 viscous_traction(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const FlowBoundary *boundary = &self->boundary[index];
    Vec3 transposed = boundary->normal_velocity_gradient;

    if (side->kind == SIDE_WALL && !boundary->condition && vec_norm(boundary->velocity) > 0.0)
        transposed = tensor_apply(tensor_transpose(self->derived[side->cell].grad_u), side->normal);
    return vec_add_scaled(vec_scale(-1.0, side_friction(self, index)), -self->derived[side->cell].viscosity,
                          side_tangential(side, transposed));
}

Vec3 side_wall_shear(const Fluid *self, int side)
{
    return side_tangential(&self->fv->sides[side], viscous_traction(self, side));
}

double side_y_plus(const Fluid *self, int side)
{
    return sqrt(vec_norm(side_wall_shear(self, side))) * self->fv->sides[side].depth /
           self->derived[self->fv->sides[side].cell].viscosity;
}

Vec3 side_pressure_force(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];

    return vec_scale(self->density * side_pressure(self, index) * side->size, side->normal);
}

Vec3 side_total_force(const Fluid *self, int side)
{
    return vec_add_scaled(side_pressure_force(self, side), self->density * self->fv->sides[side].size,
                          viscous_traction(self, side));
}
