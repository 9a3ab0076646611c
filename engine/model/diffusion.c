#include "model/diffusion.h"

#include "base/parallel.h"
#include "model/contact_sections.h"

#include <float.h>
#include <glib/gi18n-lib.h>

/* The term -div(conductivity grad u), with the part of the rate of the content that is in proportion to u. */
static void diffusion_term(const void *context, Batch batch, Jet *jets)
{
    const Diffusion *self = context;

    for (int q = 0; q < batch.count; q++) {
        jets[q].value *= self->rate.now * self->capacity[batch.first + q];
        for (int j = 0; j < 3; j++)
            jets[q].gradient[j] *= self->conductivity[batch.first + q];
    }
}

/* What does not depend on u: the rest of that rate, less the source. */
static void source_term(const void *context, Batch batch, Jet *jets)
{
    const Diffusion *self = context;

    for (int q = 0, point = batch.first; q < batch.count; q++, point++) {
        self->value[point] = jets[q].value[0];
        jets[q] = (Jet){{self->rate.now * self->offset[point] + self->rate.old * self->old_content[point] +
                         self->rate.older * self->older_content[point] - self->source[point]}};
    }
}

static void inflow_term(const void *context, Batch batch, Jet *jets)
{
    const Diffusion *self = context;

    for (int q = 0; q < batch.count; q++)
        jets[q].value = self->inflow[batch.first + q];
}

void diffusion_init(Diffusion *self, const PhysicsType *type, Model *model, const char *field,
                    const char *total)
{
    const int points = model->space->point_count + 1;
    const int surface = space_surface_count(model->space) + 1;

    physics_init(&self->physics, type, model);
    physics_add_field(&self->physics, field);
    physics_add_total(&self->physics, total);
    self->capacity = g_new0(double, points);
    self->conductivity = g_new0(double, points);
    self->source = g_new0(double, points);
    self->offset = g_new0(double, points);
    self->value = g_new0(double, points);
    self->old_content = g_new0(double, points);
    self->older_content = g_new0(double, points);
    self->inflow = g_new0(Lanes, surface);
    self->prescribed = g_new0(Lanes, surface);
    self->stiffness = g_new0(Stiffness, model->domain->size.facing_cells + 1);
}

void diffusion_free(Physics *physics)
{
    Diffusion *self = (Diffusion *)physics;

    g_clear_pointer(&physics->equation, equation_free);
    g_clear_pointer(&self->boundary, boundary_free);
    g_clear_pointer(&self->contacts, contact_conduction_free);
    g_free(self->capacity);
    g_free(self->conductivity);
    g_free(self->source);
    g_free(self->offset);
    g_free(self->value);
    g_free(self->old_content);
    g_free(self->older_content);
    g_free(self->inflow);
    g_free(self->prescribed);
    g_free(self->stiffness);
    reconstruction_free(self->reconstruction);
    g_free(self);
}

static bool set_initial_value(Diffusion *self, const Value *initial, GError **error)
{
    const Space *space = self->physics.model->space;

    if (!parallel_agree(model_evaluate(self->physics.model, initial, 0.0, 1, self->value, error), error))
        return false;
    for (int point = 0; point < space->point_count; point++)
        self->old_content[point] = self->capacity[point] * self->value[point];
    space_fit_nodes(space, self->value, 1, self->physics.equation->accepted);
    equation_rewind(self->physics.equation);
    return true;
}

static void measure_cells(Diffusion *self)
{
    const Space *space = self->physics.model->space;
    const int per_cell = space->points_per_cell;

    for (int point = 0; point < per_cell * space->domain->size.owned_cells; point++) {
        self->stiffness[point / per_cell].shear += self->conductivity[point] / per_cell;
        self->stiffness[point / per_cell].normal += self->conductivity[point] / per_cell;
    }
    halo_update(space->domain->facing_halo, self->stiffness, 2);
}

static Balance balance_of(const Diffusion *self)
{
    Form tangent = {1, self->stiffness, self->boundary->side_flags, self->boundary->held};

    tangent.mortar = self->contacts ? contact_conduction_term(self->contacts) : NULL;
    boundary_add_stiffness(self->boundary, &tangent);

    Balance balance = {.residual = tangent, .tangent = tangent, .symmetric = true};
    balance.residual.prescribed = self->prescribed;
    term_sum_add(&balance.residual.in_cells, source_term, self);
    term_sum_add(&balance.residual.in_cells, diffusion_term, self);
    term_sum_add(&balance.residual.on_surface, inflow_term, self);
    term_sum_add(&balance.tangent.in_cells, diffusion_term, self);
    return balance;
}

bool diffusion_start(Diffusion *self, const Value *initial, ContactRules contacts, GError **error)
{
    const Model *model = self->physics.model;

    self->boundary = boundary_new(&self->physics, 1, error);
    if (!self->boundary)
        return false;
    measure_cells(self);
    if (contact_section_count(model->problem) > 0) {
        self->contacts = contact_conduction_new(model, self->stiffness, contacts, error);
        if (!self->contacts)
            return false;
    }

    const Balance balance = balance_of(self);
    self->physics.equation = equation_new(&self->physics, &balance);
    physics_store(&self->physics, "value", STORED_AT_POINTS, MAP_INTERPOLATED, 1, self->value);
    physics_store(&self->physics, "content", STORED_AT_POINTS, MAP_CONSERVED, 1, self->old_content);
    physics_store(&self->physics, "older-content", STORED_AT_POINTS, MAP_CONSERVED, 1, self->older_content);
    physics_store(&self->physics, "last-step", STORED_ONCE, MAP_COPIED, 1, &self->last_length);
    return set_initial_value(self, initial, error);
}

static const Section *own_section(const Physics *physics)
{
    return case_section(physics->model->problem, physics->type->name);
}

bool diffusion_load(Physics *physics, double time, GError **error)
{
    Diffusion *self = (Diffusion *)physics;

    self->time = time;
    if (!boundary_load(self->boundary, time, self->prescribed, self->inflow, error))
        return false;
    if (parallel_any(self->boundary->stiffness_changed))
        equation_changed(physics->equation);
    /* With no storage, a body's level is fixed only by a prescribed value or a film. */
    if (physics->model->transient || contact_conduction_anchors_all(self->contacts, self->boundary, true))
        return true;
    section_set_error(
        own_section(physics), NULL, error,
        physics->model->domain->size.body_count == 1
            ? _("no %s is prescribed, so the steady state is undetermined: prescribe it on a "
                "boundary, or add a [time] section")
            : _("no %s is prescribed on one of the mesh's separate bodies, so its steady state is "
                "undetermined: prescribe it on a boundary of each, or join them with a [contact]"),
        quantity_at(physics->fields, 0)->name);
    return false;
}

/* Returns whether they have changed. */
static bool follow_contacts(Diffusion *self)
{
    const bool changed = self->contacts && contact_conduction_follow(self->contacts, self->boundary);

    if (changed)
        equation_changed(self->physics.equation);
    return changed;
}

/* Storage cancels the sources in an insulated body, and the content's terms cancel each other; so the sources
 * count as a load of their own, and the content gives the level of rounding. */
static void measure_storage(Diffusion *self)
{
    const Space *space = self->physics.model->space;
    double squared[2] = {0.0, 0.0};

    for (int point = 0; point < space->points_per_cell * space->domain->size.owned_cells; point++) {
        const double source = space->point_volume[point] * self->source[point];
        const double content = space->point_volume[point] * self->old_content[point];

        squared[0] += space->points_per_cell * source * source;
        squared[1] += space->points_per_cell * content * content;
    }
    parallel_sum_each(squared, 2);
    self->physics.equation->inner_load = sqrt(squared[0]);
    self->physics.equation->balance.round_off = DBL_EPSILON * self->rate.now * sqrt(squared[1]);
}

bool diffusion_solve(Physics *physics, const Step *step, GError **error)
{
    Diffusion *self = (Diffusion *)physics;

    if (physics->model->transient) {
        const char *scheme = section_text(case_section(physics->model->problem, "time"), "scheme");
        const Backward rate =
            backward_difference(step_length(step), g_str_equal(scheme, "euler") ? 0.0 : self->last_length);

        if (fabs(rate.now - self->rate.now) > 1e-9 * rate.now)
            equation_changed(physics->equation);
        self->rate = rate;
        measure_storage(self);
    }
    follow_contacts(self);
    return equation_solve(physics->equation, error);
}

bool diffusion_holds(Physics *physics)
{
    return !follow_contacts((Diffusion *)physics) || equation_holds(physics->equation);
}

void diffusion_rewind(Physics *physics)
{
    const Diffusion *self = (const Diffusion *)physics;

    if (self->contacts)
        contact_conduction_end_part(self->contacts);
    equation_rewind(physics->equation);
}

bool diffusion_review(Physics *physics, GError **error)
{
    const Diffusion *self = (const Diffusion *)physics;
    const char *field = quantity_at(physics->fields, 0)->name;

    if (physics->model->transient || !self->contacts)
        return true;
    if (!contact_conduction_anchors_all(self->contacts, self->boundary, false)) {
        section_set_error(
            own_section(physics), NULL, error,
            _("a contact does not stay closed, and no %s is prescribed on the body behind it, so there is no "
              "steady state; prescribe one, press the contact shut, or add a [time] section"),
            field);
        return false;
    }

    const Section *unsettled = contact_conduction_unsettled(self->contacts);
    if (unsettled)
        section_set_error(
            unsettled, NULL, error,
            _("opens when it conducts and closes when it does not, so the %s has no steady state; add a "
              "[time] section to follow it"),
            field);
    return !unsettled;
}

static void sum_gain(Diffusion *self)
{
    const Space *space = self->physics.model->space;

    self->gain[0] = self->gain[1] = 0.0;
    for (int point = 0; point < space->points_per_cell * space->domain->size.owned_cells; point++) {
        const double stored =
            self->rate.now * (self->capacity[point] * self->value[point] + self->offset[point]) +
            self->rate.old * self->old_content[point] + self->rate.older * self->older_content[point];

        self->gain[0] += space->point_volume[point] * (stored - self->source[point]);
        self->gain[1] += space->point_volume[point] * (fabs(stored) + fabs(self->source[point]));
    }
}

Budget diffusion_budget(const Physics *physics)
{
    const Diffusion *self = (const Diffusion *)physics;
    const Equation *equation = physics->equation;
    const Quantity *flow = quantity_at(physics->totals, 0);
    double sums[2] = {-self->gain[0], self->gain[1]};

    for (int side = 0; side < physics->model->space->sides.owned; side++) {
        sums[0] += equation->side_force[side][0];
        sums[1] += fabs(equation->side_force[side][0]);
    }
    parallel_sum_each(sums, 2);

    /* An even field passes as converged by its rounding errors, which are then all that flows. */
    const bool flows = equation->norm <= 10.0 * equation->tolerance * equation->load;
    return (Budget){flow->name, flow->label, fabs(sums[0]),
                    flows ? sums[1] + 1e-3 * equation->largest_load : 0.0};
}

void diffusion_accept(Physics *physics, const Step *step)
{
    Diffusion *self = (Diffusion *)physics;

    sum_gain(self);

    for (int point = 0; point < physics->model->space->point_count; point++) {
        self->older_content[point] = self->old_content[point];
        self->old_content[point] = self->capacity[point] * self->value[point] + self->offset[point];
    }
    self->last_length = step_length(step);
    if (self->contacts)
        contact_conduction_end_part(self->contacts);
    equation_accept(physics->equation);
}

void diffusion_resume(Physics *physics)
{
    equation_restart(physics->equation);
}

void diffusion_prepare_results(Physics *physics)
{
    Diffusion *self = (Diffusion *)physics;

    reconstruction_free(self->reconstruction);
    self->reconstruction = reconstruction_new(physics->model->space, 1, physics->equation->u);
}

void diffusion_release_results(Physics *physics)
{
    g_clear_pointer(&((Diffusion *)physics)->reconstruction, reconstruction_free);
}

VECTORISED void diffusion_sample(const Physics *physics, Place place, double *values, double *trust)
{
    const Diffusion *self = (const Diffusion *)physics;
    BoundaryValue known;

    *values = reconstruction_at(self->reconstruction, place.cell, place.position)[0];
    *trust = place.side < 0 ? TRUST_INSIDE : TRUST_SURFACE;
    if (place.side >= 0 && self->boundary->side_flags[place.side] & SIDE_HELD &&
        boundary_evaluate(self->boundary, place.side,
                          model_inside_side(physics->model, place.side, place.position), self->time, &known,
                          NULL)) {
        *values = known.prescribed[0];
        *trust = TRUST_PRESCRIBED;
    }
}

void diffusion_total(const Physics *physics, int side, double *values)
{
    *values = -physics->equation->side_force[side][0];
}
