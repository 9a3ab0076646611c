/* The solid's set-up and steps. */
#include "base/parallel.h"
#include "physics/solid/solid_private.h"

#include <float.h>

static Loading loading_new(const Solid *self)
{
    const Model *model = self->physics.model;
    const gsize surface = (gsize)LANE_COUNT * space_surface_count(self->space);
    const gsize thermal = model->temperature.physics ? self->space->point_count : 0;
    const bool heavy = section_has(case_section(model->problem, "solid"), "gravity");
    Loading loading = {.size = 2 * surface + thermal + (heavy ? 3 * (gsize)self->space->point_count : 0)};

    loading.block = g_new0(double, loading.size + 1);
    loading.prescribed = (Lanes *)loading.block;
    loading.traction = (Lanes *)(loading.block + surface);
    loading.thermal_strain = model->temperature.physics ? loading.block + 2 * surface : NULL;
    loading.gravity = heavy ? (Vec3 *)(loading.block + 2 * surface + thermal) : NULL;
    return loading;
}

static Idealisation idealisation_of(const Model *model)
{
    if (model->space->dimension == 3)
        return IDEALISATION_3D;
    if (model->space->axisymmetric)
        return IDEALISATION_AXISYMMETRIC;
    return g_str_equal(section_text(case_section(model->problem, "solid"), "plane"), "stress")
               ? IDEALISATION_PLANE_STRESS
               : IDEALISATION_PLANE_STRAIN;
}

/* Left elastic, the stabilisation would outweigh a material that has flowed far, and hold back a neck.
 * It follows the last accepted plastic strain, so that it is constant within a step. */
static void soften_stabilisation(Solid *self)
{
    const double halving_strain = 0.005; /* a few times the strain at which a metal yields */
    const int group = self->space->group;

    for (int cell = 0; cell < self->space->domain->size.owned_cells; cell++) {
        double strain = 0.0;

        for (int q = 0; solid_law(self, cell)->flags & LAW_PLASTIC && q < group; q++)
            strain += self->old_state[((gsize)cell * group + q) * self->materials->state_width] / group;
        self->softening[cell] = halving_strain / (halving_strain + strain);
    }
    halo_update(self->space->domain->facing_halo, self->softening, 1);
}

static void allocate_points(Solid *self, bool updated)
{
    Model *model = self->physics.model;
    const gsize points = self->space->point_count + 1;
    const int width = self->materials->state_width;

    self->before = loading_new(self);
    self->now = loading_new(self);
    self->after = loading_new(self);
    self->results = g_new0(double, points *RESULT_WIDTH);
    self->state = g_new0(double, points *width + 1);
    self->old_state = g_new0(double, points *width + 1);
    physics_store(&self->physics, "history", STORED_AT_POINTS, width, self->old_state);
    if (!self->materials->hookean) {
        self->H = g_new0(Tensor, points);
        self->tangents = g_new0(TangentColumn, points * tangent_columns_per_point(self->idealisation));
    }
    if (self->idealisation != IDEALISATION_PLANE_STRESS && self->space->group > 1)
        self->mixed_pressure =
            mixed_pressure_new(self->space, self->materials->stiffness, self->materials->keep);
    if (self->finite && !(self->materials->all & LAW_PLASTIC))
        self->extrapolated = g_new0(ExtrapolatedStress, points);
    if (self->materials->any & LAW_PLASTIC)
        self->softening = g_new0(double, model->domain->size.facing_cells + 1);
    if (updated) {
        self->old_H = g_new0(Tensor, points);
        physics_store(&self->physics, "last-configuration", STORED_AT_POINTS, 9, (double *)self->old_H);
    }
    if (self->finite && self->surface->has_pressure)
        self->surface_F = g_new0(Tensor, space_surface_count(self->space) + 1);
    if (model->pore_pressure.physics) {
        self->dilatation = g_new0(double, points);
        model->dilatation = (SharedField){&self->physics, self->dilatation};
    }
}

static void solid_free(Physics *physics)
{
    Solid *self = (Solid *)physics;

    g_clear_pointer(&self->materials, materials_free);
    g_clear_pointer(&self->surface, surface_free);
    g_clear_pointer(&self->inertia, inertia_free);
    g_clear_pointer(&self->contacts, contacts_free);
    free_motions_free(self->free_motions);
    g_free(self->before.block);
    g_free(self->now.block);
    g_free(self->after.block);
    g_free(self->state);
    g_free(self->old_state);
    g_free(self->H);
    g_free(self->old_H);
    g_free(self->results);
    g_free(self->dilatation);
    g_free(self->softening);
    g_free(self->tangents);
    g_free(self->extrapolated);
    g_clear_pointer(&self->mixed_pressure, mixed_pressure_free);
    g_free(self->surface_F);
    reconstruction_free(self->displacement);
    g_free(self->linear);
    g_free(self);
}

/* At finite strain the stress comes from F = I + H, and so carries the rounding error of 1. */
static double finite_strain_round_off(const Solid *self)
{
    const Geometry *geometry = self->space->domain->geometry;
    double squared = 0.0;

    for (int cell = 0; cell < self->space->domain->size.owned_cells; cell++) {
        const double area = pow(geometry->cell_volume[cell], 1.0 - 1.0 / self->space->dimension) *
                            space_revolution(self->space, geometry->cell_centre[cell]);

        squared += pow(self->materials->stiffness[cell].normal * area, 2.0);
    }
    return DBL_EPSILON * sqrt(parallel_sum(squared));
}

/* The directions that are held do not change, so any time at which the values exist will show them. */
static bool set_up_balance(Solid *self, const Section *section, GError **error)
{
    const Section *time = case_section(self->physics.model->problem, "time");
    const double first_time = time ? MIN(section_number(time, "step"), section_number(time, "end")) : 1.0;
    Balance balance = solid_balance(self);

    if (!parallel_agree(
            surface_evaluate_all(self->surface, first_time, self->now.prescribed, self->now.traction, error),
            error))
        return false;
    if (!self->inertia && !self->contacts)
        self->free_motions = free_motions_find(self->space, &balance.residual, self->surface->tilt);
    else if (!self->inertia && !contacts_find_free_motions(self->contacts, &balance.residual,
                                                           self->surface->tilt, &self->free_motions, error))
        return false;
    balance.free_motions = self->free_motions;
    balance.by_increment = g_str_equal(section_text(section, "unknown"), "increment");
    balance.segregated = g_str_equal(section_text(section, "algorithm"), "segregated");
    balance.round_off = self->finite ? finite_strain_round_off(self) : 0.0;
    self->physics.equation = equation_new(&self->physics, &balance);
    return true;
}

static bool set_up(Solid *self, GError **error)
{
    const Model *model = self->physics.model;
    const Section *section = case_section(model->problem, "solid");
    const char *kinematics = section_text(section, "kinematics");

    self->space = model->space;
    self->idealisation = idealisation_of(model);
    self->finite = !g_str_equal(kinematics, "small-strain");
    self->time_step = NAN;
    self->materials = materials_new(model, self->idealisation, error);
    self->surface = self->materials ? surface_new(model, error) : NULL;
    if (!self->surface)
        return false;
    if (section_boolean(section, "inertia")) {
        self->inertia = inertia_new(&self->physics, error);
        if (!self->inertia)
            return false;
    }
    allocate_points(self, g_str_equal(kinematics, "updated-lagrangian"));
    if (case_has_contacts(model->problem)) {
        self->contacts = contacts_new(&self->physics, self->materials->stiffness, self->finite, error);
        if (!self->contacts)
            return false;
    }
    solid_declare_fields(self);
    return set_up_balance(self, section, error);
}

static Physics *solid_create(Model *model, GError **error)
{
    Solid *self = g_new0(Solid, 1);

    physics_init(&self->physics, &solid_physics, model);
    if (set_up(self, error))
        return &self->physics;
    physics_free(&self->physics);
    return NULL;
}

static bool solid_load(Physics *physics, double time, GError **error)
{
    Solid *self = (Solid *)physics;
    const Model *model = physics->model;
    const Value *gravity = section_value(case_section(model->problem, "solid"), "gravity");
    const Loading *after = &self->after;

    self->time = time;
    for (int point = 0; after->thermal_strain && point < self->space->point_count; point++)
        after->thermal_strain[point] =
            self->materials->expansion[point] *
            (model->temperature.at_points[point] - self->materials->reference_temperature[point]);

    const bool ok = surface_evaluate_all(self->surface, time, after->prescribed, after->traction, error) &&
                    (!gravity || model_evaluate(model, gravity, time, 3, (double *)after->gravity, error));
    return parallel_agree(ok, error) && surface_check_loads(self->surface, after->traction, error) &&
           (!self->contacts || contacts_load(self->contacts, time, error)) &&
           (!self->free_motions || model->wetted.traction || solid_check_equilibrium(self, after, error));
}

/* Heat and pore pressure load a body with no force from outside, as does its weight in free fall. A stress
 * counts as the force on a cross-section of the body, so that a thin plate is judged by its thickness. */
static double inner_load(const Solid *self)
{
    const Space *space = self->space;
    const double *pore_pressure = self->physics.model->pore_pressure.at_points;
    double squared = 0.0;

    for (int point = 0; point < space->group * space->domain->size.owned_cells; point++) {
        double stress = pore_pressure ? fabs(pore_pressure[point]) : 0.0;

        if (self->now.thermal_strain)
            stress +=
                2.0 * materials_elastic(self->materials, point)->mu * fabs(self->now.thermal_strain[point]);

        double density = stress / domain_length(space->domain);
        if (self->now.gravity)
            density += self->materials->density[point] * vec_norm(self->now.gravity[point]);
        squared += space->group * pow(density * space->point_volume[point], 2.0);
    }
    return sqrt(parallel_sum(squared));
}

static bool differs(double a, double b)
{
    return a != b && !(fabs(a - b) <= 1e-9 * fabs(a));
}

/* Within a step that has been cut, the loading goes in a straight line from its start to its end. */
static void begin_step(Solid *self, const Step *step)
{
    const double length = self->physics.model->transient ? step_length(step) : INFINITY;
    const Vec3 *from_fluid = self->physics.model->wetted.traction;
    bool changed =
        isnan(self->time_step) || (self->materials->any & LAW_VISCOUS && differs(length, self->time_step));

    for (gsize i = 0; i < self->now.size; i++)
        self->now.block[i] = (1.0 - step->to) * self->before.block[i] + step->to * self->after.block[i];
    for (int q = 0; from_fluid && q < space_surface_count(self->space); q++)
        self->now.traction[q] += step->to * lanes_from_vec(from_fluid[q]);
    self->loaded_part = step->to;
    self->time_step = length;
    if (self->softening)
        soften_stabilisation(self);
    if (changed && !solid_is_nonlinear(&self->physics))
        solid_linearise(self, true);
    if (self->inertia) {
        inertia_begin(self->inertia, length);
        changed |= differs(self->inertia->factor, self->mass_factor);
        self->mass_factor = self->inertia->factor;
    }
    if (self->contacts)
        contacts_begin(self->contacts, step);
    if (changed)
        equation_changed(self->physics.equation);
    self->physics.equation->inner_load = inner_load(self);
}

static bool solid_solve(Physics *physics, const Step *step, GError **error)
{
    Solid *self = (Solid *)physics;

    begin_step(self, step);
    if (self->free_motions && physics->model->wetted.traction &&
        !solid_check_equilibrium(self, &self->now, error))
        return false;
    if (solid_find_equilibrium(self, step, error))
        return !solid_is_plastic(physics) || self->inertia || solid_check_carried(self, step, error);
    if (self->contacts)
        contacts_explain(self->contacts, error);
    return false;
}

static void solid_accept(Physics *physics, const Step *step)
{
    Solid *self = (Solid *)physics;
    const gsize points = self->space->point_count;

    if (step->to == 1.0)
        memcpy(self->before.block, self->after.block, self->after.size * sizeof(double));
    memcpy(self->old_state, self->state, points * self->materials->state_width * sizeof(double));
    if (self->old_H)
        memcpy(self->old_H, self->H, points * sizeof(Tensor));
    for (gsize point = 0; self->extrapolated && point < points; point++)
        extrapolated_stress_settle(&self->extrapolated[point], self->H[point],
                                   tensor_from_six(self->results + point * RESULT_WIDTH), self->idealisation);
    if (self->inertia)
        inertia_accept(self->inertia, step_length(step));
    if (self->contacts)
        contacts_accept(self->contacts, step);
    equation_accept(physics->equation);
}

static void solid_resume(Physics *physics)
{
    Solid *self = (Solid *)physics;

    memcpy(self->before.block, self->after.block, self->after.size * sizeof(double));
    memcpy(self->now.block, self->after.block, self->after.size * sizeof(double));
    if (self->contacts)
        contacts_resume(self->contacts);
    equation_restart(physics->equation);
}

bool solid_is_nonlinear(const Physics *physics)
{
    const Solid *self = (const Solid *)physics;

    return self->contacts || !(self->materials->all & LAW_LINEAR);
}

bool solid_is_plastic(const Physics *physics)
{
    return ((const Solid *)physics)->materials->any & LAW_PLASTIC;
}

bool solid_starts_at_once(const Physics *physics)
{
    const Solid *self = (const Solid *)physics;

    return self->materials->any & LAW_VISCOUS && physics->model->transient && !self->inertia &&
           !physics->model->pore_pressure.physics;
}

const PhysicsType solid_physics = {
    .name = "solid",
    .create = solid_create,
    .free = solid_free,
    .load = solid_load,
    .solve = solid_solve,
    .accept = solid_accept,
    .resume = solid_resume,
    .prepare_results = solid_prepare_results,
    .release_results = solid_release_results,
    .sample = solid_sample,
    .derive = solid_derive,
    .total = solid_total,
    .cell_field = "stress-error",
    .sample_cell = solid_stress_error,
};
