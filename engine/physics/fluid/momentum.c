#include "physics/fluid/momentum.h"

#include "base/parallel.h"
#include "physics/fluid/boundary_values.h"
#include "physics/fluid/residual.h"

/* The limiter is that of van Albada, van Leer and Roberts (1982), in the smooth form of its weights.
 *
 * Central, with the curvature that the two gradients show, where diffusion keeps that bounded. Beyond, a
 * smooth limiter weighs the rise across the face against the rise upwind of it, and takes the lesser where
 * they differ much. Along a line of cells like rises count two to one, which is of third order. Elsewhere
 * they count evenly, and since they differ even in a smooth vortex, which would be clipped, those whose own
 * Reynolds number is small count as alike. */
static inline Vec3 convected_velocity(const Fluid *self, const InternalFace *face, double relative_flux)
{
    const double unlimited_reynolds = 20.0;
    const double viscosity = fluid_face_viscosity(self, face);
    const double upwinding = face_upwinding(face, relative_flux, viscosity);
    const Vec3 at_owner = tensor_apply(self->derived[face->owner].grad_u, face->delta);
    const Vec3 at_neighbour = tensor_apply(self->derived[face->neighbour].grad_u, face->delta);
    const Vec3 central = vec_add_scaled(face_velocity(self, face),
                                        0.5 * (1.0 - upwinding) * face->weight * (1.0 - face->weight),
                                        vec_sub(at_owner, at_neighbour));
    const Vec3 across = vec_sub(self->now.cells[face->neighbour].u, self->now.cells[face->owner].u);
    const Vec3 behind = vec_sub(vec_scale(2.0, relative_flux > 0.0 ? at_owner : at_neighbour), across);
    const double viscous = face->aligned ? 0.0
                                         : unlimited_reynolds * unlimited_reynolds * viscosity * viscosity /
                                               vec_dot(face->delta, face->delta);
    const double squared = vec_dot(across, across) + viscous;
    const double rival = (face->aligned ? 2.0 : 1.0) * vec_dot(behind, behind) + viscous;
    const double weight = squared > 0.0 ? squared / (squared + rival) : 0.0;
    const double reach = relative_flux > 0.0 ? 1.0 - face->weight : -face->weight;

    return vec_add_scaled(central, upwinding * reach * weight, vec_sub(behind, across));
}

static inline void add_term(Fluid *self, int cell, double factor, Vec3 value)
{
    self->term[cell] = vec_add_scaled(self->term[cell], factor, value);
}

/* Fluid that enters through an open side does so along the normal. Where it leaves at a prescribed velocity,
 * that counts only as far as diffusion keeps the cell bounded. */
VECTORISED static void add_convection(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];
        const double relative_flux = fluid_relative_flux(self, i);
        const Vec3 u = convected_velocity(self, face, relative_flux);

        add_term(self, face->owner, relative_flux, vec_sub(u, cells[face->owner].u));
        add_term(self, face->neighbour, -relative_flux, vec_sub(u, cells[face->neighbour].u));
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const double relative_flux = fluid_relative_flux(self, fv->internal_count + i);
        Vec3 u = side_velocity(self, i);

        if (side->kind == SIDE_OPEN && relative_flux < 0.0)
            u = vec_sub(u, side_tangential(side, u));
        if (side->kind == SIDE_INLET && relative_flux > side_viscosity(self, i) * side_conductance(side)) {
            const double reach = side_viscosity(self, i) * side_conductance(side) / relative_flux;
            const Vec3 upwind =
                vec_add(cells[side->cell].u, tensor_apply(self->derived[side->cell].grad_u, side->offset));

            u = vec_add_scaled(upwind, reach, vec_sub(u, upwind));
        }
        add_term(self, side->cell, relative_flux, vec_sub(u, cells[side->cell].u));
    }
}

/* With the over-relaxed correction for non-orthogonality (Jasak, 1996). The uniform part of nu grad u^T is
 * left out. */
VECTORISED static void add_diffusion(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++) {
        const double viscosity = fluid_face_viscosity(self, face);
        const Vec3 rise = vec_sub(cells[face->neighbour].u, cells[face->owner].u);
        const Vec3 non_orthogonal = vec_add_scaled(face->area, -face->conductance, face->delta);
        Vec3 flux = vec_scale(
            viscosity, vec_add_scaled(face_change(self, face, non_orthogonal), face->conductance, rise));

        if (self->turbulence || !self->rheology.law->constant)
            flux = vec_add_scaled(
                flux, viscosity - uniform_viscosity(self),
                face_interpolate_vector(
                    face, tensor_apply(tensor_transpose(self->derived[face->owner].grad_u), face->area),
                    tensor_apply(tensor_transpose(self->derived[face->neighbour].grad_u), face->area)));
        add_term(self, face->owner, -1.0, flux);
        add_term(self, face->neighbour, 1.0, flux);
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const CellDerived *derived = &self->derived[side->cell];
        const Vec3 transposed = tensor_apply(tensor_transpose(derived->grad_u), side->normal);

        add_term(self, side->cell, -side->size, side_friction(self, i));
        if (side->kind != SIDE_WALL)
            add_term(self, side->cell, -side->size * varying_viscosity(self, side->cell),
                     side->kind == SIDE_SLIP ? vec_sub(transposed, side_tangential(side, transposed))
                                             : transposed);
    }
    for (int cell = 0; fv->space->axisymmetric && cell < fv->cell_count; cell++)
        self->term[cell].x += (uniform_viscosity(self) + 2.0 * varying_viscosity(self, cell)) *
                              fv->volume[cell] * cells[cell].u.x / pow(fv->centre[cell].x, 2.0);
}

/* The gradient is taken in the plane and then revolved, so that it is exact for a linear pressure. */
VECTORISED static void add_pressure_and_gravity(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++) {
        const double rise = cells[face->neighbour].p - cells[face->owner].p;
        const double to_face =
            (1.0 - face->weight) * rise + vec_dot(face_pressure_gradient(self, face), face->skew);

        add_term(self, face->owner, to_face * fv->revolution[face->owner], face->plane_area);
        add_term(self, face->neighbour, (rise - to_face) * fv->revolution[face->neighbour], face->plane_area);
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];

        add_term(self, side->cell,
                 (side_pressure(self, i) - cells[side->cell].p) * fv->revolution[side->cell],
                 side->plane_area);
    }
    for (int cell = 0; cell < fv->cell_count; cell++)
        add_term(self, cell, -fv->volume[cell], self->gravity[cell]);
}

/* d(V u)/dt - u dV/dt; the mesh's fluxes add up to dV/dt. */
VECTORISED static void add_inertia(Fluid *self)
{
    for (int cell = 0; self->rate.now > 0.0 && cell < self->fv->cell_count; cell++) {
        const Vec3 u = self->now.cells[cell].u;

        add_term(self, cell, self->rate.old * self->old_volume[cell], vec_sub(self->old.cells[cell].u, u));
        add_term(self, cell, self->rate.older * self->older_volume[cell],
                 vec_sub(self->older.cells[cell].u, u));
    }
}

/* Against the sizes of its terms, and of those that the speed would give over the length of the domain. */
double momentum_residual(Fluid *self)
{
    void (*const terms[])(Fluid *) = {add_inertia, add_convection, add_diffusion, add_pressure_and_gravity};
    const FvMesh *fv = self->fv;
    const double length = domain_length(fv->domain);
    double residual = 0.0;
    double scale = 0.0;

    for (gsize k = 0; k < G_N_ELEMENTS(terms); k++) {
        memset(self->term, 0, fv->local_cells * sizeof(Vec3));
        terms[k](self);
        for (int cell = 0; cell < fv->cell_count; cell++) {
            Vec3 *sum = &self->imbalance[cell].momentum;

            *sum = k ? vec_add(*sum, self->term[cell]) : self->term[cell];
            scale += vec_norm(self->term[cell]);
        }
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        const double speed = vec_norm(self->now.cells[cell].u);

        residual += vec_norm(self->imbalance[cell].momentum);
        scale += fv->volume[cell] * speed *
                 ((1e-2 * MIN(speed, self->reference_speed) + self->viscosity / length) / length +
                  PRESSURE_ROUNDING / self->tolerance * (self->rate.now + self->derived[cell].rate));
    }
    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++)
        if (face->owner < fv->cell_count)
            scale += PRESSURE_ROUNDING / self->tolerance * fabs(self->now.cells[face->owner].p) *
                     vec_norm(face->area);
    return relative_residual(residual, scale);
}

/* Convection with the mean of the two cells' velocities would conserve kinetic energy. */
double momentum_numerical_dissipation(const Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;
    double sums[2] = {0}; /* by the scheme, and by viscosity */

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];
        const double relative_flux = fluid_relative_flux(self, i);
        const double own = (face->owner < fv->cell_count) + (face->neighbour < fv->cell_count);
        const Vec3 rise = vec_sub(cells[face->neighbour].u, cells[face->owner].u);
        const Vec3 mean = vec_add_scaled(cells[face->owner].u, 0.5, rise);

        sums[0] +=
            own * relative_flux * vec_dot(vec_sub(mean, convected_velocity(self, face, relative_flux)), rise);
        sums[1] += own * fluid_face_viscosity(self, face) * face->conductance * vec_dot(rise, rise);
    }
    parallel_sum_each(sums, 2);
    return sums[1] > 0.0 ? sums[0] / sums[1] : 0.0;
}
