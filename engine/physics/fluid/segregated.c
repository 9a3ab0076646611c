#include "physics/fluid/segregated.h"

#include "physics/fluid/boundary_values.h"
#include "physics/fluid/continuity.h"
#include "physics/fluid/derived.h"
#include "physics/fluid/jacobian.h"
#include "physics/fluid/momentum.h"
#include "physics/fluid/pressure_level.h"

static double face_coefficient(const Fluid *self, const InternalFace *face)
{
    return face->conductance * face_interpolate(face, self->inverse_diagonal[face->owner],
                                                self->inverse_diagonal[face->neighbour]);
}

static double side_coefficient(const Fluid *self, const BoundaryFace *side)
{
    return side->kind == SIDE_OPEN ? side_conductance(side) * self->inverse_diagonal[side->cell] : 0.0;
}

static bool assemble_pressure(Fluid *self)
{
    const FvMesh *fv = self->fv;

    if (!self->pressure)
        self->pressure = fv_matrix_new(fv, FV_MATRIX_POISSON, 1, self->direct, "pressure_");

    FvMatrix *matrix = self->pressure;
    halo_update(fv->domain->facing_halo, self->inverse_diagonal, 1);
    fv_matrix_clear(matrix);
    for (int i = 0; i < fv->internal_count; i++) {
        const double coefficient = face_coefficient(self, &fv->internal_faces[i]);

        matrix->upper[i] = matrix->lower[i] = -coefficient;
        matrix->diagonal[fv->internal_faces[i].owner] += coefficient;
        matrix->diagonal[fv->internal_faces[i].neighbour] += coefficient;
    }
    for (const BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++)
        matrix->diagonal[side->cell] += side_coefficient(self, side);
    for (int body = 0; body < fv->domain->size.body_count; body++)
        if (self->pinned_cell[body] >= 0)
            matrix->diagonal[self->pinned_cell[body]] *= 2.0;
    return fv_matrix_assemble(matrix);
}

static void apply_pressure_force(Fluid *self, int cell, double rise, Vec3 plane_area)
{
    const double factor = self->inverse_diagonal[cell] * self->fv->revolution[cell] / self->fv->volume[cell];

    self->now.cells[cell].u = vec_add_scaled(self->now.cells[cell].u, -factor * rise, plane_area);
}

/* The pressure system's solution is then p'. */
static void correct_fluxes(Fluid *self, double reduction)
{
    const FvMesh *fv = self->fv;
    const double *correction = self->pressure->solution;

    continuity_residual(self);
    for (int cell = 0; cell < fv->cell_count; cell++)
        self->pressure->right_side[cell] = -self->imbalance[cell].mass;
    fv_matrix_solve(self->pressure, reduction);
    for (int i = 0; i < fv->internal_count; i++)
        self->now.faces[i].flux -=
            face_coefficient(self, &fv->internal_faces[i]) *
            (correction[fv->internal_faces[i].neighbour] - correction[fv->internal_faces[i].owner]);
    for (int i = 0; i < fv->side_count; i++)
        self->now.faces[fv->internal_count + i].flux +=
            side_coefficient(self, &fv->sides[i]) * correction[fv->sides[i].cell];
}

static Vec3 correction_gradient(const Fluid *self, int cell)
{
    const FvMesh *fv = self->fv;
    const int *sides = fv->space->sides.faces.start;
    const double *correction = self->pressure->solution;
    Vec3 gradient = {0};

    for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++)
        gradient = vec_add_scaled(gradient, correction[fv->stencil.item[k]] - correction[cell],
                                  fv->pressure_weights[k]);
    for (int side = sides[cell]; side < sides[cell + 1]; side++)
        gradient = vec_add_scaled(gradient, -correction[cell], fv->sides[side].pressure_weight);
    return gradient;
}

/* By the force of p' on the faces, as the balance has that of p. */
static void correct_velocities(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const double *correction = self->pressure->solution;

    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++) {
        const double rise = correction[face->neighbour] - correction[face->owner];

        apply_pressure_force(self, face->owner, (1.0 - face->weight) * rise, face->plane_area);
        apply_pressure_force(self, face->neighbour, face->weight * rise, face->plane_area);
    }
    for (const BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++)
        apply_pressure_force(self, side->cell,
                             side->kind == SIDE_OPEN
                                 ? -correction[side->cell]
                                 : vec_dot(correction_gradient(self, side->cell), side->offset),
                             side->plane_area);
}

/* The fluxes of the acceleration g - grad p, of which none passes a side that is not open. */
static void find_accelerations(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];
        const Vec3 gradient = face_pressure_gradient(self, face);
        const Vec3 gravity =
            face_interpolate_vector(face, self->gravity[face->owner], self->gravity[face->neighbour]);

        self->now.faces[i].flux = vec_dot(vec_sub(gravity, gradient), face->area) -
                                  face->conductance * (cells[face->neighbour].p - cells[face->owner].p -
                                                       vec_dot(gradient, face->delta));
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const double rise = side_pressure(self, i) - cells[side->cell].p -
                            vec_dot(self->derived[side->cell].grad_p, side->tangential_offset);

        self->now.faces[fv->internal_count + i].flux =
            side_coefficient(self, side) *
            (side->depth * vec_dot(self->gravity[side->cell], side->normal) - rise);
    }
}

bool segregated_project(Fluid *self)
{
    const int passes = 3; /* each takes up what the obliqueness of the faces left */
    const FvMesh *fv = self->fv;

    for (int cell = 0; cell < fv->cell_count; cell++)
        self->inverse_diagonal[cell] = 1.0;
    if (!assemble_pressure(self))
        return false;
    halo_update(fv->domain->facing_halo, self->gravity, 3);
    for (int pass = 0; pass < passes; pass++) {
        derived_update(self);
        find_accelerations(self);
        correct_fluxes(self, self->tolerance);
        for (int cell = 0; cell < fv->cell_count; cell++)
            self->now.cells[cell].p += self->pressure->solution[cell];

        continuity_fluxes(self, false);
        for (FlowFace *face = self->now.faces; face < self->now.faces + fluid_face_count(self); face++) {
            face->flux -= face->rhie_chow;
            face->rhie_chow = 0.0;
        }
        correct_fluxes(self, self->tolerance);
        for (int cell = 0; cell < fv->cell_count; cell++)
            self->now.cells[cell].u = vec_sub(self->now.cells[cell].u, correction_gradient(self, cell));
    }
    pressure_level_set(self);
    derived_update(self);
    continuity_fluxes(self, true);
    return true;
}

bool segregated_project_fluxes(Fluid *self)
{
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        self->inverse_diagonal[cell] = 1.0;
    if (!assemble_pressure(self))
        return false;
    correct_fluxes(self, self->tolerance);
    return true;
}

/* The first pass solves the momentum system; PISO's later ones use its diagonal alone. */
static void predict_velocity(Fluid *self, bool implicit)
{
    FvMatrix *matrix = self->momentum;
    const int width = matrix->width;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        for (int i = 0; i < width; i++) {
            matrix->right_side[cell * width + i] = -self->imbalance[cell].momentum.at[i];
            matrix->solution[cell * width + i] =
                matrix->right_side[cell * width + i] /
                fv_matrix_block(matrix, matrix->diagonal, cell)[i * width + i];
        }
    }
    if (implicit)
        fv_matrix_solve(matrix, self->algorithm == ALGORITHM_PISO ? 1e-3 : 1e-2);
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        for (int i = 0; i < width; i++)
            self->now.cells[cell].u.at[i] += matrix->solution[cell * width + i];
}

/* The consistent rAU knows nothing of viscosity, whose share of the correction is -nu div u. Half of it
 * is taken, since the Rhie-Chow term answers as well. */
static void correct_pressure(Fluid *self, double relaxation, bool consistent)
{
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double viscosity = cell_viscosity(self, cell);
        const double divergence = self->imbalance[cell].mass / self->fv->volume[cell];

        self->now.cells[cell].p +=
            relaxation * (self->pressure->solution[cell] - (consistent ? 0.5 * viscosity * divergence : 0.0));
    }
}

/* Steps in time are always consistent, and need no relaxation. */
typedef struct {
    bool consistent;
    double velocity, pressure;
} Relaxation;

static Relaxation relaxation_of(const Fluid *self)
{
    const Section *section = self->section;

    if (self->rate.now > 0.0)
        return (Relaxation){true, 1.0, 1.0};

    const bool consistent = section_boolean(section, "consistent");
    Relaxation relaxation = {consistent, consistent ? 0.95 : 0.7};
    if (section_has(section, "velocity-relaxation"))
        relaxation.velocity = section_number(section, "velocity-relaxation");
    relaxation.pressure = consistent ? relaxation.velocity : 1.0 - relaxation.velocity;
    if (section_has(section, "pressure-relaxation"))
        relaxation.pressure = section_number(section, "pressure-relaxation");
    return relaxation;
}

bool segregated_assemble(Fluid *self)
{
    const Relaxation relaxation = relaxation_of(self);

    if (!self->momentum)
        self->momentum =
            fv_matrix_new(self->fv, FV_MATRIX_TRANSPORT, self->fv->dimension, false, "momentum_");
    jacobian_fill(self, self->momentum, (Damping){.total = 1.0 / relaxation.velocity - 1.0});
    for (int cell = 0; !relaxation.consistent && cell < self->fv->cell_count; cell++)
        self->inverse_diagonal[cell] = relaxation.velocity / self->derived[cell].rate;
    return fv_matrix_assemble(self->momentum) && assemble_pressure(self);
}

void segregated_sweep(Fluid *self)
{
    const Relaxation relaxation = relaxation_of(self);
    const bool piso = self->algorithm == ALGORITHM_PISO;
    const int correctors = piso ? (int)section_number(self->section, "correctors") : 1;

    for (int pass = 0; pass < correctors; pass++) {
        if (pass > 0) {
            derived_update(self);
            momentum_residual(self);
        }
        predict_velocity(self, pass == 0);
        derived_update(self);
        continuity_fluxes(self, false);
        correct_fluxes(self, piso && pass == correctors - 1 ? self->tolerance : 2e-2);
        correct_velocities(self);
        correct_pressure(self, relaxation.pressure, relaxation.consistent);
    }
}
