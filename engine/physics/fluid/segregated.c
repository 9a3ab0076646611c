/* SIMPLE, PISO and PIMPLE: momentum with the pressure held, then corrections p' that restore continuity,
 *
 *     div(mobility grad p') = div u,     u -= mobility grad p',     p += p' */
#include "physics/fluid/state.h"

static double link_permeance(const Fluid *self, const Link *link)
{
    return link->conductance * link_mix(link, self->mobility[link->owner], self->mobility[link->neighbour]);
}

static double side_permeance(const Fluid *self, const Side *side)
{
    return side->kind == SIDE_OPEN ? side_conductance(side) * self->mobility[side->cell] : 0.0;
}

static bool assemble_pressure(Fluid *self)
{
    const Grid *grid = self->grid;

    if (!self->pressure)
        self->pressure = system_new(grid, SYSTEM_POISSON, 1, self->direct, "pressure_");

    System *system = self->pressure;
    halo_update(grid->domain->facing_halo, self->mobility, 1);
    system_clear(system);
    for (int i = 0; i < grid->link_count; i++) {
        const double permeance = link_permeance(self, &grid->links[i]);

        system->upper[i] = system->lower[i] = -permeance;
        system->diagonal[grid->links[i].owner] += permeance;
        system->diagonal[grid->links[i].neighbour] += permeance;
    }
    for (const Side *side = grid->sides; side < grid->sides + grid->side_count; side++)
        system->diagonal[side->cell] += side_permeance(self, side);
    for (int body = 0; body < grid->domain->size.body_count; body++)
        if (self->pinned_cell[body] >= 0)
            system->diagonal[self->pinned_cell[body]] *= 2.0;
    return system_assemble(system);
}

static void push(Fluid *self, int cell, double rise, Vec3 plane_area)
{
    const double factor = self->mobility[cell] * self->grid->revolution[cell] / self->grid->volume[cell];

    self->now.cells[cell].u = vec_add_scaled(self->now.cells[cell].u, -factor * rise, plane_area);
}

/* The pressure system's solution is then p'. */
static void correct_fluxes(Fluid *self, double reduction)
{
    const Grid *grid = self->grid;
    const double *correction = self->pressure->solution;

    balance_mass(self);
    for (int cell = 0; cell < grid->cell_count; cell++)
        self->pressure->right_side[cell] = -self->imbalance[cell].mass;
    system_solve(self->pressure, reduction);
    for (int i = 0; i < grid->link_count; i++)
        self->now.faces[i].flux -= link_permeance(self, &grid->links[i]) *
                                   (correction[grid->links[i].neighbour] - correction[grid->links[i].owner]);
    for (int i = 0; i < grid->side_count; i++)
        self->now.faces[grid->link_count + i].flux +=
            side_permeance(self, &grid->sides[i]) * correction[grid->sides[i].cell];
}

static Vec3 correction_gradient(const Fluid *self, int cell)
{
    const Grid *grid = self->grid;
    const int *sides = grid->space->sides.faces.start;
    const double *correction = self->pressure->solution;
    Vec3 gradient = {0};

    for (int k = grid->stencil.start[cell]; k < grid->stencil.start[cell + 1]; k++)
        gradient = vec_add_scaled(gradient, correction[grid->stencil.item[k]] - correction[cell],
                                  grid->pressure_weights[k]);
    for (int side = sides[cell]; side < sides[cell + 1]; side++)
        gradient = vec_add_scaled(gradient, -correction[cell], grid->sides[side].pressure_weight);
    return gradient;
}

/* By the force of p' on the faces, as the balance has that of p. */
static void correct_velocities(Fluid *self)
{
    const Grid *grid = self->grid;
    const double *correction = self->pressure->solution;

    for (const Link *link = grid->links; link < grid->links + grid->link_count; link++) {
        const double rise = correction[link->neighbour] - correction[link->owner];

        push(self, link->owner, (1.0 - link->share) * rise, link->plane_area);
        push(self, link->neighbour, link->share * rise, link->plane_area);
    }
    for (const Side *side = grid->sides; side < grid->sides + grid->side_count; side++)
        push(self, side->cell,
             side->kind == SIDE_OPEN ? -correction[side->cell]
                                     : vec_dot(correction_gradient(self, side->cell), side->offset),
             side->plane_area);
}

/* The fluxes of the acceleration g - grad p, of which none passes a side that is not open. */
static void find_accelerations(Fluid *self)
{
    const Grid *grid = self->grid;
    const CellState *cells = self->now.cells;

    for (int i = 0; i < grid->link_count; i++) {
        const Link *link = &grid->links[i];
        const Vec3 gradient = link_pressure_gradient(self, link);
        const Vec3 gravity =
            link_mix_vectors(link, self->gravity[link->owner], self->gravity[link->neighbour]);

        self->now.faces[i].flux = vec_dot(vec_sub(gravity, gradient), link->area) -
                                  link->conductance * (cells[link->neighbour].p - cells[link->owner].p -
                                                       vec_dot(gradient, link->delta));
    }
    for (int i = 0; i < grid->side_count; i++) {
        const Side *side = &grid->sides[i];
        const double rise = side_pressure(self, i) - cells[side->cell].p -
                            vec_dot(self->derived[side->cell].grad_p, side->lateral);

        self->now.faces[grid->link_count + i].flux =
            side_permeance(self, side) *
            (side->depth * vec_dot(self->gravity[side->cell], side->normal) - rise);
    }
}

bool segregated_project(Fluid *self)
{
    const int passes = 3; /* each takes up what the obliqueness of the faces left */
    const Grid *grid = self->grid;

    for (int cell = 0; cell < grid->cell_count; cell++)
        self->mobility[cell] = 1.0;
    if (!assemble_pressure(self))
        return false;
    halo_update(grid->domain->facing_halo, self->gravity, 3);
    for (int pass = 0; pass < passes; pass++) {
        balance_derive(self);
        find_accelerations(self);
        correct_fluxes(self, self->tolerance);
        for (int cell = 0; cell < grid->cell_count; cell++)
            self->now.cells[cell].p += self->pressure->solution[cell];

        balance_fluxes(self, false);
        for (FaceState *face = self->now.faces; face < self->now.faces + fluid_face_count(self); face++) {
            face->flux -= face->smoothing;
            face->smoothing = 0.0;
        }
        correct_fluxes(self, self->tolerance);
        for (int cell = 0; cell < grid->cell_count; cell++)
            self->now.cells[cell].u = vec_sub(self->now.cells[cell].u, correction_gradient(self, cell));
    }
    flow_boundary_level_pressure(self);
    balance_derive(self);
    balance_fluxes(self, true);
    return true;
}

/* The first pass solves the momentum system; PISO's later ones use its diagonal alone. */
static void predict_velocity(Fluid *self, bool implicit)
{
    System *system = self->momentum;
    const int width = system->width;

    for (int cell = 0; cell < self->grid->cell_count; cell++) {
        for (int i = 0; i < width; i++) {
            system->right_side[cell * width + i] = -self->imbalance[cell].momentum.at[i];
            system->solution[cell * width + i] = system->right_side[cell * width + i] /
                                                 system_block(system, system->diagonal, cell)[i * width + i];
        }
    }
    if (implicit)
        system_solve(system, self->algorithm == ALGORITHM_PISO ? 1e-3 : 1e-2);
    for (int cell = 0; cell < self->grid->cell_count; cell++)
        for (int i = 0; i < width; i++)
            self->now.cells[cell].u.at[i] += system->solution[cell * width + i];
}

/* The consistent mobility knows nothing of viscosity, whose share of the correction is -nu div u. Half of it
 * is taken, since the smoothing of the flux answers as well. */
static void correct_pressure(Fluid *self, double relaxation, bool consistent)
{
    for (int cell = 0; cell < self->grid->cell_count; cell++) {
        const double viscosity = self->viscosity + self->derived[cell].eddy_viscosity;
        const double divergence = self->imbalance[cell].mass / self->grid->volume[cell];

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
        self->momentum = system_new(self->grid, SYSTEM_TRANSPORT, self->grid->dimension, false, "momentum_");
    jacobian_fill(self, self->momentum, (Damping){.total = 1.0 / relaxation.velocity - 1.0});
    for (int cell = 0; !relaxation.consistent && cell < self->grid->cell_count; cell++)
        self->mobility[cell] = relaxation.velocity / self->derived[cell].rate;
    return system_assemble(self->momentum) && assemble_pressure(self);
}

void segregated_sweep(Fluid *self)
{
    const Relaxation relaxation = relaxation_of(self);
    const bool piso = self->algorithm == ALGORITHM_PISO;
    const int correctors = piso ? (int)section_number(self->section, "correctors") : 1;

    for (int pass = 0; pass < correctors; pass++) {
        if (pass > 0) {
            balance_derive(self);
            balance_momentum(self);
        }
        predict_velocity(self, pass == 0);
        balance_derive(self);
        balance_fluxes(self, false);
        correct_fluxes(self, piso && pass == correctors - 1 ? self->tolerance : 2e-2);
        correct_velocities(self);
        correct_pressure(self, relaxation.pressure, relaxation.consistent);
    }
}
