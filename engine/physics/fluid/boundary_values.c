#include "physics/fluid/boundary_values.h"

#include "base/parallel.h"

static double side_mesh_speed(const Fluid *self, int index)
{
    const double size = self->fv->sides[index].size;

    return size > 0.0 ? self->mesh_flux[self->fv->internal_count + index] / size : 0.0;
}

Vec3 side_fitted_velocity(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const Vec3 inside = self->now.cells[side->cell].u;

    if (side_holds_velocity(side))
        return self->boundary[index].velocity;
    if (side->kind == SIDE_OPEN)
        return inside;
    return vec_add_scaled(side_tangential(side, inside), side_mesh_speed(self, index), side->normal);
}

Vec3 side_velocity(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];

    if (side_holds_velocity(side))
        return self->boundary[index].velocity;

    const Vec3 change = tensor_apply(self->derived[side->cell].grad_u, side->tangential_offset);
    return vec_add(side_fitted_velocity(self, index),
                   side->kind == SIDE_OPEN ? change : side_tangential(side, change));
}

double side_pressure(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const FlowCell *cell = &self->now.cells[side->cell];
    const double entering = MIN(vec_dot(cell->u, side->normal), 0.0);

    if (side->kind != SIDE_OPEN)
        return cell->p + vec_dot(self->derived[side->cell].grad_p, side->offset);
    return self->boundary[index].pressure - 0.5 * self->boundary[index].backflow_loss * entering * entering;
}

double side_viscosity(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];

    return self->turbulence && side->kind == SIDE_WALL ? self->boundary[index].wall_viscosity
                                                       : cell_viscosity(self, side->cell);
}

/* In laminar flow the slope at the side is that of the parabola which has the cell's slope. */
Vec3 side_friction(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const Tensor *gradient = &self->derived[side->cell].grad_u;
    Vec3 rise = vec_sub(side_fitted_velocity(self, index), self->now.cells[side->cell].u);

    if (side_holds_velocity(side)) {
        rise = vec_sub(rise, tensor_apply(*gradient, side->tangential_offset));
        if (!self->turbulence)
            rise = vec_add_scaled(vec_scale(2.0, rise), -side->depth, tensor_apply(*gradient, side->normal));
    }
    return vec_scale(side_viscosity(self, index) / side->depth, rise);
}

/* Backflow through an outlet would bring in kinetic energy without bound (Bruneau and Fabrie, 1994), so it
 * pays for its speed with pressure. Where nothing leaves in the side's direction the boundary is an inlet,
 * and keeps its static pressure. */
void backflow_update_losses(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const int groups = case_count(self->physics.model->problem, "boundary");
    g_autofree Vec3 *leaving = g_new0(Vec3, 2 * (gsize)groups + 1); /* sums of |flux| n */
    Vec3 *entering = leaving + groups;

    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const double flux = side->size * vec_dot(self->now.cells[side->cell].u, side->normal);
        Vec3 *sum = (flux > 0.0 ? leaving : entering) + self->boundary[i].group;

        if (side->kind == SIDE_OPEN)
            *sum = vec_add_scaled(*sum, fabs(flux), side->normal);
    }
    parallel_sum_each((double *)leaving, 6 * groups);
    for (int i = 0; i < fv->side_count; i++) {
        if (fv->sides[i].kind != SIDE_OPEN)
            continue;

        const double out = vec_dot(leaving[self->boundary[i].group], fv->sides[i].normal);
        const double in = vec_dot(entering[self->boundary[i].group], fv->sides[i].normal);
        self->boundary[i].backflow_loss =
            MAX(self->boundary[i].entry_loss, out <= 0.0 ? 0.0 : out / MAX(in, out));
    }
}
