#include "model/diffusion.h"

#include "base/parallel.h"
#include "model/equation.h"

#include <glib/gi18n.h>

static void tangent_at_points(void *context, int first, int count, Jet *jets)
{
    const Diffusion *self = context;

    for (int q = 0; q < count; q++) {
        jets[q].value *= self->rate.now * self->capacity[first + q];
        for (int j = 0; j < 3; j++)
            jets[q].gradient[j] *= self->conductivity[first + q];
    }
}

static void residual_at_points(void *context, int first, int count, Jet *jets)
{
    Diffusion *self = context;

    for (int q = 0; q < count; q++)
        self->value[first + q] = jets[q].value[0];
    tangent_at_points(context, first, count, jets);
    for (int q = 0, point = first; q < count; q++, point++)
        jets[q].value[0] += self->rate.now * self->offset[point] + self->rate.old * self->old_content[point] +
                            self->rate.older * self->older_content[point] - self->source[point];
}

static void tangent_at_side(void *context, int side, Jet *jets)
{
    const Diffusion *self = context;
    const int *start = self->physics.model->space->surface_start;

    for (int q = start[side]; q < start[side + 1]; q++)
        jets[q - start[side]].value *= -self->film[q];
}

static void residual_at_side(void *context, int side, Jet *jets)
{
    const Diffusion *self = context;
    const int *start = self->physics.model->space->surface_start;

    tangent_at_side(context, side, jets);
    for (int q = start[side]; q < start[side + 1]; q++)
        jets[q - start[side]].value[0] += self->inflow[q];
}

void diffusion_init(Diffusion *self, const PhysicsType *type, Model *model, const char *value_key)
{
    const int points = model->space->point_count + 1;
    const int surface = space_surface_count(model->space) + 1;

    physics_init(&self->physics, type, model);
    self->value_key = value_key;
    self->capacity = g_new0(double, points);
    self->conductivity = g_new0(double, points);
    self->source = g_new0(double, points);
    self->offset = g_new0(double, points);
    self->value = g_new0(double, points);
    self->old_content = g_new0(double, points);
    self->older_content = g_new0(double, points);
    self->inflow = g_new0(double, surface);
    self->film = g_new0(double, surface);
    self->held = g_new0(Projector, surface);
    self->prescribed = g_new0(Lanes, surface);
    self->side_flags = g_new0(unsigned char, model->space->nodes->owned_sides + 1);
    self->stiffness = g_new0(Stiffness, model->domain->size.facing_cells + 1);
}

void diffusion_free(Physics *physics)
{
    Diffusion *self = (Diffusion *)physics;

    g_free(self->capacity);
    g_free(self->conductivity);
    g_free(self->source);
    g_free(self->offset);
    g_free(self->value);
    g_free(self->old_content);
    g_free(self->older_content);
    g_free(self->inflow);
    g_free(self->film);
    g_free(self->held);
    g_free(self->prescribed);
    g_free(self->side_flags);
    g_free(self->stiffness);
    reconstruction_free(self->reconstruction);
    g_free(self);
}

static bool set_initial_value(Diffusion *self, const Value *initial, GError **error)
{
    const Space *space = self->physics.model->space;

    if (!model_evaluate(self->physics.model, initial, 0.0, 1, self->value, error))
        return false;
    for (int point = 0; point < space->point_count; point++)
        self->old_content[point] = self->capacity[point] * self->value[point];
    for (int cell = 0; cell < space->domain->size.owned_cells; cell++)
        for (int node = cell_node(space->nodes, cell); node < cell_node(space->nodes, cell + 1); node++)
            space_recover(space, cell, space->nodes->position[node], self->value, 1,
                          &self->physics.equation->accepted[node]);
    equation_rewind(self->physics.equation);
    return true;
}

bool diffusion_start(Diffusion *self, const Value *initial, GError **error)
{
    const Space *space = self->physics.model->space;
    const Form tangent = {1,    self->stiffness,   self->side_flags, self->held,
                          NULL, tangent_at_points, tangent_at_side,  self};
    Balance balance = {.residual = tangent, .tangent = tangent, .symmetric = true};

    for (int point = 0; point < space->group * space->domain->size.owned_cells; point++) {
        self->stiffness[point / space->group].shear += self->conductivity[point] / space->group;
        self->stiffness[point / space->group].normal += self->conductivity[point] / space->group;
    }
    halo_update(space->domain->facing_halo, self->stiffness, 2);

    balance.residual.prescribed = self->prescribed;
    balance.residual.at_points = residual_at_points;
    balance.residual.at_side = residual_at_side;
    self->physics.equation = equation_new(&self->physics, &balance);
    physics_store(&self->physics, "value", STORED_AT_POINTS, 1, self->value);
    physics_store(&self->physics, "content", STORED_AT_POINTS, 1, self->old_content);
    physics_store(&self->physics, "older-content", STORED_AT_POINTS, 1, self->older_content);
    physics_store(&self->physics, "last-step", STORED_ONCE, 1, &self->last_length);
    return parallel_agree(set_initial_value(self, initial, error), error);
}

static bool prescribe_side(Diffusion *self, int side, GError **error)
{
    const Model *model = self->physics.model;
    const Space *space = model->space;
    const Section *first = NULL;

    for (int i = 0; i < adjacency_size(&model->side_boundaries, side); i++) {
        const Section *boundary = model_side_boundary(model, side, i);
        const Value *value = section_value(boundary, self->value_key);

        for (int q = space->surface_start[side]; value && q < space->surface_start[side + 1]; q++) {
            Vec3 result;

            if (!value_evaluate(value, space->surface[q].position, self->time, &result, error))
                return false;
            if (first && fabs(result.x - self->prescribed[q][0]) > 1e-9 * fabs(result.x)) {
                section_set_error(boundary, self->value_key, error,
                                  _("contradicts [boundary %s], which gives another value on the same faces"),
                                  section_name(first));
                return false;
            }
            self->prescribed[q][0] = result.x;
            self->held[q].column[0][0] = 1.0;
        }
        if (value) {
            first = boundary;
            self->side_flags[side] |= SIDE_HELD;
        }
    }
    return true;
}

/* With no storage, a body's level is fixed only by a prescribed value or a film. */
static bool check_level_is_fixed(const Diffusion *self, GError **error)
{
    const Model *model = self->physics.model;
    const Space *space = model->space;
    const int bodies = model->domain->size.body_count;
    g_autofree double *anchors = g_new0(double, bodies);

    for (int side = 0; side < space->nodes->owned_sides; side++)
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++)
            anchors[model->domain->cell[space->nodes->side_cell[side]].body] +=
                self->side_flags[side] & SIDE_HELD || self->film[q] > 0.0;
    parallel_sum_each(anchors, bodies);
    for (int body = 0; body < bodies; body++) {
        if (anchors[body] == 0.0) {
            section_set_error(case_section(model->problem, self->physics.type->name), NULL, error,
                              bodies == 1 ? _("nothing fixes the level of the steady %s: prescribe it on a "
                                              "boundary, or add a [time] section")
                                          : _("nothing fixes the level of the steady %s in one of the mesh's "
                                              "separate bodies: prescribe it on a boundary of each"),
                              self->value_key);
            return false;
        }
    }
    return true;
}

bool diffusion_load(Diffusion *self, double time, GError **error)
{
    const Model *model = self->physics.model;
    bool ok = true;

    self->time = time;
    for (int side = 0; ok && side < model->space->nodes->owned_sides; side++)
        ok = prescribe_side(self, side, error);
    return parallel_agree(ok, error) && (model->transient || check_level_is_fixed(self, error));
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
    }
    return equation_solve(physics->equation, error);
}

void diffusion_accept(Physics *physics, const Step *step)
{
    Diffusion *self = (Diffusion *)physics;

    for (int point = 0; point < physics->model->space->point_count; point++) {
        self->older_content[point] = self->old_content[point];
        self->old_content[point] = self->capacity[point] * self->value[point] + self->offset[point];
    }
    self->last_length = step_length(step);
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
    const Model *model = physics->model;

    *values = reconstruction_at(self->reconstruction, place.cell, place.position)[0];
    *trust = place.side < 0 ? TRUST_INSIDE : TRUST_SURFACE;
    for (int i = 0; place.side >= 0 && i < adjacency_size(&model->side_boundaries, place.side); i++) {
        const Value *value = section_value(model_side_boundary(model, place.side, i), self->value_key);
        Vec3 result;

        if (value && value_evaluate(value, model_inside_side(model, place.side, place.position), self->time,
                                    &result, NULL)) {
            *values = result.x;
            *trust = TRUST_PRESCRIBED;
        }
    }
}

void diffusion_total(const Physics *physics, int side, double *values)
{
    *values = -physics->equation->side_force[side][0];
}
