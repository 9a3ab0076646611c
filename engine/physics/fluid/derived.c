#include "physics/fluid/derived.h"

#include "physics/fluid/boundary_values.h"
#include "physics/fluid/turbulence/turbulence.h"
#include "physics/fluid/turbulence/wall_functions.h"

VECTORISED static void fit_gradients(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (int cell = 0; cell < fv->cell_count; cell++) {
        Tensor grad_u = {0};
        Vec3 grad_p = {0};

        for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++) {
            const FlowCell *other = &cells[fv->stencil.item[k]];

            grad_u = tensor_add_scaled(
                grad_u, 1.0, tensor_outer(vec_sub(other->u, cells[cell].u), fv->velocity_weights[k]));
            grad_p = vec_add_scaled(grad_p, other->p - cells[cell].p, fv->pressure_weights[k]);
        }
        self->derived[cell] = (CellDerived){grad_u, grad_p, self->viscosity};
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        CellDerived *derived = &self->derived[side->cell];
        const Vec3 rise =
            vec_sub(vec_add(side_fitted_velocity(self, i), self->boundary[i].wall_slip), cells[side->cell].u);

        derived->grad_u = tensor_add_scaled(derived->grad_u, 1.0, tensor_outer(rise, side->velocity_weight));
        if (side->kind == SIDE_OPEN)
            derived->grad_p = vec_add_scaled(derived->grad_p, side_pressure(self, i) - cells[side->cell].p,
                                             side->pressure_weight);
    }
}

static void find_viscosities(Fluid *self)
{
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        self->derived[cell].viscosity =
            rheology_viscosity(&self->rheology, cell_shear_rate(self, cell)) / self->density;
}

static void add_to_rates(Fluid *self, int cell, int face, Vec3 area, double diffusion)
{
    const double relative_flux = 0.5 * fabs(vec_dot(self->now.cells[cell].u, area) - self->mesh_flux[face]);

    self->derived[cell].convection_rate += relative_flux;
    self->derived[cell].rate += relative_flux + diffusion;
}

VECTORISED static void find_rates(Fluid *self)
{
    const FvMesh *fv = self->fv;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        for (int end = 0; end < 2; end++) {
            const int cell = end ? face->neighbour : face->owner;

            add_to_rates(self, cell, i, face->area, cell_viscosity(self, cell) * face->conductance);
        }
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];

        add_to_rates(self, side->cell, fv->internal_count + i, vec_scale(side->size, side->normal),
                     side->kind == SIDE_SLIP ? 0.0 : side_viscosity(self, i) * side_conductance(side));
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        self->derived[cell].convection_rate /= fv->volume[cell];
        self->derived[cell].rate /= fv->volume[cell];
    }
}

void derived_update(Fluid *self)
{
    halo_update(self->fv->domain->cell_halo, self->now.cells, STATE_WIDTH);
    backflow_update_losses(self);
    if (self->turbulence)
        wall_functions_apply(self);
    fit_gradients(self);
    if (!self->rheology.law->constant)
        find_viscosities(self);
    if (self->turbulence)
        turbulence_derive(self);
    find_rates(self);
    halo_update(self->fv->domain->facing_halo, self->derived, sizeof(CellDerived) / sizeof(double));
}
