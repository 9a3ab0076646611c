/* The conditions on the fluid's boundary. */
#include "base/linear_fit.h"
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/state.h"

#include <glib/gi18n-lib.h>

static Condition *condition_at(const Fluid *self, int index)
{
    return &g_array_index(self->conditions, Condition, index);
}

static void gather_conditions(Fluid *self)
{
    const Case *problem = self->physics.model->problem;
    const int groups = case_count(problem, "boundary");

    self->conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    self->first_condition = g_new0(int, groups + 1);
    for (int group = 0; group < groups; group++) {
        const Section *section = case_nth(problem, "boundary", group);

        for (const ConditionType *const *type = self->physics.type->kind->conditions; *type; type++) {
            if (!section_gives(section, (*type)->name))
                continue;

            const Condition condition = condition_of_section(*type, section, self->fv->dimension);
            g_array_append_val(self->conditions, condition);
        }
        self->first_condition[group + 1] = (int)self->conditions->len;
    }
}

/* A kernel prescribes the whole velocity, or only that nothing crosses the face, whatever its values. */
static SideKind kind_of(const Condition *condition)
{
    const ConditionPoint point = {.normal = vec_axis(0)};
    const ConditionBatch batch = {condition->batch.dimension, 1.0, .count = 1, .points = &point};
    ConditionEffect effect = {0};

    if (condition->type->flags & CONDITION_PRESSES)
        return SIDE_OPEN;
    condition->type->kernel(&batch, &effect);
    return effect.constraint_count < batch.dimension ? SIDE_SLIP : SIDE_INLET;
}

static Vec3 prescribed_velocity(const ConditionEffect *effect)
{
    Vec3 u = {0};

    for (int i = 0; i < effect->constraint_count; i++)
        u = vec_add_scaled(u, effect->constraints[i].value, effect->constraints[i].direction);
    return u;
}

static bool lay_condition(Fluid *self, int index, int group, const Condition *condition, GError **error)
{
    FlowBoundary *boundary = &self->boundary[index];

    if (condition->type->flags & CONDITION_MOVES_MESH && !boundary->motion)
        boundary->motion = condition;
    if (!(condition->type->flags & (CONDITION_PRESCRIBES | CONDITION_PRESSES)))
        return true;
    if (boundary->condition) {
        section_set_error(condition->section, condition->type->name, error,
                          _("contradicts \"%s\" of [boundary %s] on the same faces; a face can have "
                            "only one of the two"),
                          boundary->condition->type->name, section_name(boundary->condition->section));
        return false;
    }
    self->fv->sides[index].kind = kind_of(condition);
    boundary->condition = condition;
    boundary->group = group;
    return true;
}

static bool lay_conditions(Fluid *self, int index, GError **error)
{
    const Model *model = self->physics.model;
    BoundaryFace *side = &self->fv->sides[index];

    for (int i = 0; i < adjacency_size(&model->side_boundaries, index); i++) {
        const int group = adjacency_row(&model->side_boundaries, index)[i];

        for (int k = self->first_condition[group]; k < self->first_condition[group + 1]; k++)
            if (!lay_condition(self, index, group, condition_at(self, k), error))
                return false;
    }
    if (model->space->axisymmetric &&
        model->domain->geometry->face_centre[side->face].x < 1e-9 * domain_length(model->domain)) {
        side->kind = SIDE_SLIP;
        self->boundary[index].condition = NULL;
    }
    return true;
}

/* From the section that sets the side's velocity or pressure. */
static bool load_turbulence(Fluid *self, int index, Vec3 position, Vec3 normal, GError **error)
{
    FlowBoundary *boundary = &self->boundary[index];

    boundary->turbulence_intensity = boundary->turbulence_length = 0.0;
    for (int k = self->first_condition[boundary->group]; k < self->first_condition[boundary->group + 1];
         k++) {
        ConditionEffect effect;

        if (!(condition_at(self, k)->type->flags & CONDITION_SETS_TURBULENCE))
            continue;
        if (!condition_evaluate(condition_at(self, k), position, normal, self->time, &effect, error))
            return false;
        boundary->turbulence_intensity = MAX(boundary->turbulence_intensity, effect.turbulence_intensity);
        boundary->turbulence_length = MAX(boundary->turbulence_length, effect.turbulence_length);
    }
    return true;
}

/* Whether the prescribed velocity crosses the side at some time, brings turbulence, or is on moving faces. A
 * value that cannot be evaluated is refused later, when it is loaded. */
static bool may_be_inlet(Fluid *self, int index)
{
    const int tries = 7;
    const double facet_margin = 0.02; /* of the speed: for the facets of a curved wall */
    const Model *model = self->physics.model;
    const double end = model->transient ? section_number(case_section(model->problem, "time"), "end") : 1.0;
    const FlowBoundary *boundary = &self->boundary[index];
    const Vec3 centre = model->domain->geometry->face_centre[self->fv->sides[index].face];
    const Vec3 normal = vec_unit(model->domain->geometry->face_area[self->fv->sides[index].face]);

    load_turbulence(self, index, centre, normal, NULL);
    if (boundary->condition->type->flags & CONDITION_IS_TOTAL || boundary->turbulence_intensity > 0.0)
        return true;
    for (int k = self->first_condition[boundary->group]; k < self->first_condition[boundary->group + 1]; k++)
        if (condition_at(self, k)->type->flags & CONDITION_MOVES_MESH)
            return true;
    for (int k = 0; k < tries; k++) {
        ConditionEffect effect;

        condition_evaluate(boundary->condition, centre, normal, end * pow(0.618, k), &effect, NULL);

        const Vec3 u = prescribed_velocity(&effect);
        if (fabs(vec_dot(u, normal)) > facet_margin * vec_norm(u))
            return true;
    }
    return false;
}

/* A section that prescribes the velocity, and none of whose sides may be an inlet, is a sliding wall. */
static void find_sliding_walls(Fluid *self)
{
    const int groups = case_count(self->physics.model->problem, "boundary");
    g_autofree double *inlets = g_new0(double, groups + 1);

    for (int i = 0; i < self->fv->side_count; i++)
        if (self->fv->sides[i].kind == SIDE_INLET)
            inlets[self->boundary[i].group] += may_be_inlet(self, i);
    parallel_sum_each(inlets, groups);
    for (int i = 0; i < self->fv->side_count; i++)
        if (self->fv->sides[i].kind == SIDE_INLET && inlets[self->boundary[i].group] == 0.0)
            self->fv->sides[i].kind = SIDE_WALL;
}

/* The pinned cell is the body's first in the whole mesh. */
static void find_closed_bodies(Fluid *self)
{
    const Domain *domain = self->fv->domain;
    const int bodies = domain->size.body_count;
    g_autofree double *first = g_new(double, bodies);

    self->closed = g_new0(bool, bodies);
    self->pinned_cell = g_new(int, bodies);
    for (int body = 0; body < bodies; body++)
        first[body] = INFINITY;
    for (const CellTag *tag = domain->cell; tag < domain->cell + domain->size.owned_cells; tag++)
        first[tag->body] = MIN(first[tag->body], tag->id);
    for (const BoundaryFace *side = self->fv->sides; side < self->fv->sides + self->fv->side_count; side++)
        if (side->kind == SIDE_OPEN)
            first[domain->cell[side->cell].body] = -1.0;
    parallel_min_each(first, bodies);
    for (int body = 0; body < bodies; body++) {
        self->closed[body] = first[body] >= 0.0;
        self->pinned_cell[body] = -1;
    }
    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        if (first[domain->cell[cell].body] == domain->cell[cell].id)
            self->pinned_cell[domain->cell[cell].body] = cell;
}

bool flow_boundary_classify(Fluid *self, GError **error)
{
    bool ok = true;

    gather_conditions(self);
    for (int i = 0; ok && i < self->fv->side_count; i++)
        ok = lay_conditions(self, i, error);
    if (!parallel_agree(ok, error))
        return false;
    find_sliding_walls(self);
    find_closed_bodies(self);
    return true;
}

bool flow_boundary_velocity_at(const Fluid *self, int index, Vec3 position, Vec3 *u, GError **error)
{
    ConditionEffect effect;

    if (!condition_evaluate(self->boundary[index].condition, position, self->fv->sides[index].normal,
                            self->time, &effect, error))
        return false;
    *u = prescribed_velocity(&effect);
    return true;
}

/* The flux is integrated, so that a parabolic profile brings exactly its flow. */
static bool load_velocity(Fluid *self, int index, GError **error)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const Mesh *mesh = (self->motion ? self->physics.model->moved : self->fv->domain)->mesh;
    const int count = face_rule_size(mesh, side->face);
    g_autofree FacePoint *rule = g_new0(FacePoint, count);
    g_autofree Vec3 *places = g_new0(Vec3, count);
    g_autofree int *order = g_new0(int, count);
    FlowBoundary *boundary = &self->boundary[index];

    if (!flow_boundary_velocity_at(self, index, side_centre(self->fv, side), &boundary->velocity, error))
        return false;
    face_rule(mesh, side->face, rule);
    for (int q = 0; q < count; q++) {
        places[q] = rule[q].position;
        order[q] = q;
    }

    const LinearFit fit = linear_fit(places, order, count, mesh->dimension, side->normal);
    boundary->flux = 0.0;
    boundary->normal_velocity_gradient = (Vec3){0};
    for (int q = 0; q < count; q++) {
        Vec3 u;

        if (!flow_boundary_velocity_at(self, index, rule[q].position, &u, error))
            return false;
        boundary->normal_velocity_gradient = vec_add_scaled(
            boundary->normal_velocity_gradient, vec_dot(u, side->normal), linear_fit_slope(&fit, places[q]));
        boundary->flux += vec_dot(u, rule[q].area) * space_revolution(self->fv->space, rule[q].position);
    }
    return true;
}

static bool load_side(Fluid *self, int index, GError **error)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const int face = self->fv->internal_count + index;
    const Vec3 centre = side_centre(self->fv, side);
    FlowBoundary *boundary = &self->boundary[index];
    ConditionEffect effect;

    boundary->flux = self->mesh_flux[face];
    boundary->velocity = vec_add_scaled(vec_scale(self->rate.now, self->now.faces[face].displacement),
                                        -self->rate.older, self->old.faces[face].displacement);
    if (!boundary->condition)
        return true;
    if (self->turbulence && !load_turbulence(self, index, centre, side->normal, error))
        return false;
    if (side_has_absolute_velocity(self, index))
        return load_velocity(self, index, error);
    if (!condition_evaluate(boundary->condition, centre, side->normal, self->time, &effect, error))
        return false;

    const Vec3 relative = prescribed_velocity(&effect);
    g_assert(side->kind != SIDE_SLIP || vec_norm(relative) == 0.0); /* nothing crosses a slip wall */
    boundary->velocity = vec_add(boundary->velocity, relative);
    boundary->flux += side->size * vec_dot(relative, side->normal);
    boundary->pressure = effect.pressure / self->density;
    boundary->entry_loss = effect.entry_loss;
    return true;
}

static void measure_areas(Fluid *self)
{
    const int groups = case_count(self->physics.model->problem, "boundary");
    g_autofree double *areas = g_new0(double, groups + 1);

    for (int i = 0; i < self->fv->side_count; i++)
        if (self->boundary[i].condition)
            areas[self->boundary[i].group] += self->fv->sides[i].size;
    parallel_sum_each(areas, groups);
    for (int group = 0; group < groups; group++)
        for (int k = self->first_condition[group]; k < self->first_condition[group + 1]; k++)
            condition_at(self, k)->batch.area = areas[group];
}

/* What quadrature and facets leave of a closed body's balance is spread over its moving sides. */
static bool balance_closed_bodies(Fluid *self, GError **error)
{
    const double flux_tolerance = 1e-3;
    const FvMesh *fv = self->fv;
    const int bodies = fv->domain->size.body_count;
    g_autofree double *net = g_new0(double, 2 * (gsize)bodies);
    double *gross = net + bodies;

    for (int i = 0; i < fv->side_count; i++) {
        net[fv->domain->cell[fv->sides[i].cell].body] += self->boundary[i].flux;
        gross[fv->domain->cell[fv->sides[i].cell].body] +=
            MAX(fv->sides[i].size * vec_norm(self->boundary[i].velocity), fabs(self->boundary[i].flux));
    }
    parallel_sum_each(net, 2 * bodies);
    chambers_absorb_flux(self, net);
    for (int body = 0; body < bodies; body++) {
        if (self->closed[body] && fabs(net[body]) > flux_tolerance * gross[body]) {
            section_set_error(
                self->section, NULL, error,
                net[body] < 0.0 ? _("at t = %s s, %s m^3/s more flows in than out, and the fluid has no way "
                                    "out; give the outlet a pressure")
                                : _("at t = %s s, %s m^3/s more flows out than in, and the fluid has no way "
                                    "in; give the inlet a pressure"),
                text_of_number(self->time).text, text_of_number(fabs(net[body])).text);
            return false;
        }
    }
    for (int i = 0; i < fv->side_count; i++) {
        const int body = fv->domain->cell[fv->sides[i].cell].body;
        FlowBoundary *boundary = &self->boundary[i];

        if (self->closed[body] && gross[body] > 0.0)
            boundary->flux -= net[body] / gross[body] *
                              MAX(fv->sides[i].size * vec_norm(boundary->velocity), fabs(boundary->flux));
    }
    return true;
}

static void find_reference_speed(Fluid *self)
{
    double least[4] = {0.0, 0.0, INFINITY, INFINITY}; /* -speed, -gravity, pressure, -pressure */

    for (int i = 0; i < self->fv->side_count; i++) {
        least[0] = MIN(least[0], -vec_norm(self->boundary[i].velocity));
        if (self->fv->sides[i].kind == SIDE_OPEN) {
            least[2] = MIN(least[2], self->boundary[i].pressure);
            least[3] = MIN(least[3], -self->boundary[i].pressure);
        }
    }
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        least[1] = MIN(least[1], -vec_norm(self->gravity[cell]));
    parallel_min_each(least, 4);

    const double fall =
        sqrt(2.0 * (MAX(-least[3] - least[2], 0.0) - least[1] * domain_length(self->fv->domain)));
    self->reference_speed = least[0] < 0.0 ? -least[0] : fall;
    self->speed_bound = fall - least[0];
}

bool flow_boundary_load(Fluid *self, GError **error)
{
    const FvMesh *fv = self->fv;
    const Value *gravity = section_value(self->section, "gravity");
    bool ok = true;

    measure_areas(self);
    for (int i = 0; ok && i < fv->side_count; i++)
        ok = load_side(self, i, error);
    for (int cell = 0; ok && gravity && cell < fv->cell_count; cell++)
        ok = value_evaluate(gravity, fv->centre[cell], self->time, &self->gravity[cell], error);
    if (!parallel_agree(ok, error))
        return false;
    find_reference_speed(self);
    return balance_closed_bodies(self, error);
}

/* Backflow through an outlet would bring in kinetic energy without bound, so it pays for its speed with
 * pressure. Where nothing leaves in the side's direction the boundary is an inlet, and keeps its static
 * pressure. */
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

void flow_boundary_level_pressure(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const int bodies = fv->domain->size.body_count;
    g_autofree double *sums = g_new0(double, 2 * (gsize)bodies);

    if (!memchr(self->closed, true, bodies))
        return;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        sums[fv->domain->cell[cell].body] += fv->volume[cell] * self->now.cells[cell].p;
        sums[bodies + fv->domain->cell[cell].body] += fv->volume[cell];
    }
    parallel_sum_each(sums, 2 * bodies);
    for (int cell = 0; cell < fv->cell_count; cell++) {
        const int body = fv->domain->cell[cell].body;

        if (self->closed[body])
            self->now.cells[cell].p += self->chambers[body].pressure - sums[body] / sums[bodies + body];
    }
}

void flow_boundary_guess_pressure(Fluid *self)
{
    const FvMesh *fv = self->fv;
    double gravity[4] = {0}; /* its integral, and the volume */
    double level[2] = {0};   /* the integral of what the open sides prescribe beyond that, and their area */

    for (int cell = 0; cell < fv->cell_count; cell++)
        for (int i = 0; i < 4; i++)
            gravity[i] += fv->volume[cell] * (i < 3 ? self->gravity[cell].at[i] : 1.0);
    parallel_sum_each(gravity, 4);

    const Vec3 mean = vec_scale(1.0 / gravity[3], vec3(gravity[0], gravity[1], gravity[2]));
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];

        if (side->kind == SIDE_OPEN) {
            level[0] += side->size * (self->boundary[i].pressure - vec_dot(mean, side_centre(fv, side)));
            level[1] += side->size;
        }
    }
    parallel_sum_each(level, 2);
    for (int cell = 0; cell < fv->cell_count; cell++)
        self->now.cells[cell].p =
            vec_dot(mean, fv->centre[cell]) + (level[1] > 0.0 ? level[0] / level[1] : 0.0);
    flow_boundary_level_pressure(self);
}
