/* The one discretisation that every algorithm solves. For each cell P, with F the flux out of a face:
 *
 *     V du/dt + sum (F - F_mesh) (u_f - u_P) + sum (p_f - p_P) A - sum viscous flux - V g = 0,     sum F = 0
 *
 * F = A . u_f + s, and the term s of Rhie and Chow has an equation of its own, so that its steady value
 * knows neither the time step nor the relaxation:
 *
 *     ds/dt + rate s = -conductance (p_N - p_P - d . grad p) */
#include "base/parallel.h"
#include "physics/fluid/state.h"
#include "physics/fluid/turbulence/turbulence.h"

/* The part of a pressure that rounding may spoil. */
static const double noise = 1e-14;

static double side_mesh_speed(const Fluid *self, int index)
{
    const double size = self->fv->sides[index].size;

    return size > 0.0 ? self->mesh_flux[self->fv->internal_count + index] / size : 0.0;
}

/* At the point where the gradient's fit has the side. */
static Vec3 fitted_velocity(const Fluid *self, int index)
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
    return vec_add(fitted_velocity(self, index),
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

    return self->turbulence && side->kind == SIDE_WALL
               ? self->boundary[index].wall_viscosity
               : self->viscosity + self->derived[side->cell].eddy_viscosity;
}

/* In laminar flow the slope at the side is that of the parabola which has the cell's slope. */
Vec3 side_friction(const Fluid *self, int index)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const Tensor *gradient = &self->derived[side->cell].grad_u;
    Vec3 rise = vec_sub(fitted_velocity(self, index), self->now.cells[side->cell].u);

    if (side_holds_velocity(side)) {
        rise = vec_sub(rise, tensor_apply(*gradient, side->tangential_offset));
        if (!self->turbulence)
            rise = vec_add_scaled(vec_scale(2.0, rise), -side->depth, tensor_apply(*gradient, side->normal));
    }
    return vec_scale(side_viscosity(self, index) / side->depth, rise);
}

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
        self->derived[cell] = (CellDerived){grad_u, grad_p};
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        CellDerived *derived = &self->derived[side->cell];
        const Vec3 rise =
            vec_sub(vec_add(fitted_velocity(self, i), self->boundary[i].wall_slip), cells[side->cell].u);

        derived->grad_u = tensor_add_scaled(derived->grad_u, 1.0, tensor_outer(rise, side->velocity_weight));
        if (side->kind == SIDE_OPEN)
            derived->grad_p = vec_add_scaled(derived->grad_p, side_pressure(self, i) - cells[side->cell].p,
                                             side->pressure_weight);
    }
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

            add_to_rates(self, cell, i, face->area,
                         (self->viscosity + self->derived[cell].eddy_viscosity) * face->conductance);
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

void balance_derive(Fluid *self)
{
    halo_update(self->fv->domain->cell_halo, self->now.cells, STATE_WIDTH);
    backflow_update_losses(self);
    if (self->turbulence)
        wall_functions_apply(self);
    fit_gradients(self);
    if (self->turbulence)
        turbulence_derive(self);
    find_rates(self);
    halo_update(self->fv->domain->facing_halo, self->derived, sizeof(CellDerived) / sizeof(double));
}

/* The interpolated gradient of the velocity, applied to a vector. */
static inline Vec3 face_change(const Fluid *self, const InternalFace *face, Vec3 offset)
{
    return face_interpolate_vector(face, tensor_apply(self->derived[face->owner].grad_u, offset),
                                   tensor_apply(self->derived[face->neighbour].grad_u, offset));
}

static inline Vec3 face_velocity(const Fluid *self, const InternalFace *face)
{
    return vec_add(
        face_interpolate_vector(face, self->now.cells[face->owner].u, self->now.cells[face->neighbour].u),
        face_change(self, face, face->skew));
}

static inline void set_flux(Fluid *self, int face, double carried, double pressure_defect, double rhie_chow,
                            bool keep)
{
    FlowFace *state = &self->now.faces[face];
    const double history = self->rate.old * self->old.faces[face].rhie_chow +
                           self->rate.older * self->older.faces[face].rhie_chow;

    state->rhie_chow = keep ? state->flux - carried : -rhie_chow * (pressure_defect + history);
    state->flux = carried + state->rhie_chow;
}

VECTORISED void balance_fluxes(Fluid *self, bool keep)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];
        const double pressure_defect = cells[face->neighbour].p - cells[face->owner].p -
                                       vec_dot(face_pressure_gradient(self, face), face->delta);

        set_flux(self, i, vec_dot(face_velocity(self, face), face->area), face->conductance * pressure_defect,
                 rhie_chow_coefficient(self, face), keep);
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const CellDerived *derived = &self->derived[side->cell];
        const double pressure_defect =
            side_pressure(self, i) - cells[side->cell].p - vec_dot(derived->grad_p, side->offset);

        if (side->kind == SIDE_OPEN)
            set_flux(self, fv->internal_count + i, side->size * vec_dot(side_velocity(self, i), side->normal),
                     side_conductance(side) * pressure_defect, 1.0 / (self->rate.now + derived->rate), keep);
        else
            self->now.faces[fv->internal_count + i].flux = self->boundary[i].flux;
    }
}

static double ratio_of_sums(double residual, double scale)
{
    double sums[] = {residual, scale};

    parallel_sum_each(sums, 2);
    if (!isfinite(sums[0] + sums[1]))
        return NAN;
    return sums[0] == 0.0 ? 0.0 : sums[0] / MAX(sums[0], sums[1]);
}

/* Against the flow that the mean speed would carry through the domain. */
VECTORISED double balance_mass(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const double length = domain_length(fv->domain);
    double residual = 0.0;
    double scale = 0.0;

    for (int cell = 0; cell < fv->local_cells; cell++)
        self->imbalance[cell].mass = 0.0;
    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        self->imbalance[face->owner].mass += self->now.faces[i].flux;
        self->imbalance[face->neighbour].mass -= self->now.faces[i].flux;
        if (face->owner < fv->cell_count)
            scale += noise / self->tolerance * fabs(self->now.cells[face->owner].p) * face->conductance *
                     rhie_chow_coefficient(self, face);
    }
    for (int i = 0; i < fv->side_count; i++)
        self->imbalance[fv->sides[i].cell].mass += self->now.faces[fv->internal_count + i].flux;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        residual += fabs(self->imbalance[cell].mass);
        scale += fv->volume[cell] * vec_norm(self->now.cells[cell].u) / length;
    }
    return ratio_of_sums(residual, scale);
}

/* Central, with the curvature that the two gradients show, where diffusion keeps that bounded. Beyond, a
 * smooth limiter weighs the rise across the face against the rise upwind of it, and takes the lesser where
 * they differ much. Along a line of cells like rises count two to one, which is of third order. Elsewhere
 * they count evenly, and since they differ even in a smooth vortex, which would be clipped, those whose own
 * Reynolds number is small count as alike. */
static inline Vec3 convected_velocity(const Fluid *self, const InternalFace *face, double relative_flux)
{
    const double small = 20.0;
    const double viscosity = fluid_face_viscosity(self, face);
    const double upwinding = face_upwinding(face, relative_flux, viscosity);
    const Vec3 at_owner = tensor_apply(self->derived[face->owner].grad_u, face->delta);
    const Vec3 at_neighbour = tensor_apply(self->derived[face->neighbour].grad_u, face->delta);
    const Vec3 central = vec_add_scaled(face_velocity(self, face),
                                        0.5 * (1.0 - upwinding) * face->weight * (1.0 - face->weight),
                                        vec_sub(at_owner, at_neighbour));
    const Vec3 across = vec_sub(self->now.cells[face->neighbour].u, self->now.cells[face->owner].u);
    const Vec3 behind = vec_sub(vec_scale(2.0, relative_flux > 0.0 ? at_owner : at_neighbour), across);
    const double viscous =
        face->aligned ? 0.0 : small * small * viscosity * viscosity / vec_dot(face->delta, face->delta);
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

/* The molecular part of grad u^T has no divergence, and is left out. */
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

        if (self->turbulence)
            flux = vec_add_scaled(
                flux, viscosity - self->viscosity,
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
            add_term(self, side->cell, -side->size * derived->eddy_viscosity,
                     side->kind == SIDE_SLIP ? vec_sub(transposed, side_tangential(side, transposed))
                                             : transposed);
    }
    for (int cell = 0; fv->space->axisymmetric && cell < fv->cell_count; cell++)
        self->term[cell].x += (self->viscosity + 2.0 * self->derived[cell].eddy_viscosity) *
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
double balance_momentum(Fluid *self)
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
                  noise / self->tolerance * (self->rate.now + self->derived[cell].rate));
    }
    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++)
        if (face->owner < fv->cell_count)
            scale += noise / self->tolerance * fabs(self->now.cells[face->owner].p) * vec_norm(face->area);
    return ratio_of_sums(residual, scale);
}

/* Convection with the mean of the two cells' velocities would conserve kinetic energy. */
double balance_false_dissipation(const Fluid *self)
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
