#include "model/boundary.h"

#include "base/parallel.h"
#include "base/position_text.h"
#include "model/section_condition.h"

enum {
    CHUNK = 8 /* points that a kernel gets at once */
};

static Condition *condition_at(const Boundary *self, int index)
{
    return &g_array_index(self->conditions, Condition, index);
}

/* Steps through the conditions on a side. It starts with only the side filled in. */
typedef struct {
    int side, section, next, end;
} Cursor;

static Condition *next_condition(const Boundary *self, Cursor *cursor)
{
    const Adjacency *sections = &self->model->side_boundaries;

    while (cursor->next == cursor->end) {
        if (cursor->section == adjacency_size(sections, cursor->side))
            return NULL;

        const int *range = &self->first_condition[adjacency_row(sections, cursor->side)[cursor->section++]];
        cursor->next = range[0];
        cursor->end = range[1];
    }
    return condition_at(self, cursor->next++);
}

static bool is_on_axis(const Boundary *self, int side)
{
    const Space *space = self->model->space;

    return space->axisymmetric && self->components > 1 && space_side_points(space, side).count > 0 &&
           space_side_centre(space, side).x < 1e-9 * domain_length(space->domain);
}

/* Holds one more direction, by Gram-Schmidt. False if it is held already, at another value. */
static bool hold(BoundaryValue *result, Vec3 direction, double value, double negligible)
{
    const Lanes along = lanes_from_vec(direction);
    const Lanes fresh = along - project(&result->held, along);
    const double squared = lanes_dot(fresh, fresh);
    const double missing = value - lanes_dot(result->prescribed, along);

    if (squared < 1e-12)
        return fabs(missing) <=
               1e-6 * (fabs(value) + vec_norm(lanes_to_vec(result->prescribed))) + negligible;
    for (int j = 0; j < 3; j++)
        result->held.column[j] += fresh * (fresh[j] / squared);
    result->prescribed += fresh * (missing / squared);
    return true;
}

/* False if it contradicts what is there. */
static bool add_effect(const Boundary *self, const ConditionType *type, const ConditionEffect *effect,
                       BoundaryValue *result)
{
    const double negligible = self->components > 1 ? 1e-14 * domain_length(self->model->domain) : 0.0;
    bool agrees = true;

    for (int i = 0; i < effect->constraint_count; i++)
        agrees &= hold(result, effect->constraints[i].direction, effect->constraints[i].value, negligible);
    result->load += (Lanes){effect->load.x, effect->load.y, effect->load.z, effect->pressure};
    for (int j = 0; type->flags & CONDITION_RESISTS && j < self->components; j++)
        for (int i = 0; i < self->components; i++)
            result->stiffness.column[j][i] += effect->stiffness.at[i][j];
    return agrees;
}

static void refuse_contradiction(const Boundary *self, const Condition *condition, int side, Vec3 position,
                                 GError **error)
{
    Cursor cursor = {side};
    const Condition *first = next_condition(self, &cursor);

    while (first != condition && !(first->type->flags & CONDITION_PRESCRIBES))
        first = next_condition(self, &cursor);
    if (is_on_axis(self, side))
        section_set_error(condition->section, condition->type->name, error, "%s",
                          _("moves faces off the axis of revolution, which they cannot leave"));
    else if (self->components == 1)
        section_set_error(condition->section, condition->type->name, error,
                          _("contradicts [boundary %s], which gives another value on the same faces"),
                          section_name(first->section));
    else
        section_set_error(condition->section, condition->type->name, error,
                          _("contradicts [boundary %s], which holds the same direction at another "
                            "value on the face at %s m"),
                          section_name(first->section), position_text(position).text);
}

static bool read_point(const Boundary *self, const Condition *condition, int side, double time,
                       ConditionPoint *point, GError **error)
{
    const int face = space_side_face(self->model->space, side);

    point->normal = condition->smooth ? smooth_surface_normal(condition->smooth, face, point->position)
                                      : vec_unit(self->model->domain->geometry->face_area[face]);
    return condition_read_values(condition, time, point, error);
}

/* Up to CHUNK points of one side, whose positions are filled in. */
static bool evaluate_points(const Boundary *self, int side, ConditionPoint *points, int count, double time,
                            BoundaryValue *results, GError **error)
{
    Cursor cursor = {side};

    memset(results, 0, count * sizeof *results);
    for (int q = 0; q < count && is_on_axis(self, side); q++)
        hold(&results[q], vec_axis(0), 0.0, 0.0);
    for (const Condition *condition; (condition = next_condition(self, &cursor));) {
        ConditionBatch batch = condition->batch;
        ConditionEffect effects[CHUNK];

        for (int q = 0; q < count; q++)
            if (!read_point(self, condition, side, time, &points[q], error))
                return false;
        batch.count = count;
        batch.points = points;
        memset(effects, 0, count * sizeof *effects);
        condition->type->kernel(&batch, effects);
        for (int q = 0; q < count; q++) {
            if (!add_effect(self, condition->type, &effects[q], &results[q])) {
                refuse_contradiction(self, condition, side, points[q].position, error);
                return false;
            }
        }
    }
    return true;
}

bool boundary_evaluate(const Boundary *self, int side, Vec3 position, double time, BoundaryValue *result,
                       GError **error)
{
    return evaluate_points(self, side, &(ConditionPoint){position}, 1, time, result, error);
}

static bool load_side(Boundary *self, int side, double time, Lanes *prescribed, Lanes *load, GError **error)
{
    const Space *space = self->model->space;
    const int end = space->surface_start[side + 1];

    for (int first = space->surface_start[side]; first < end; first += CHUNK) {
        const int count = MIN(CHUNK, end - first);
        ConditionPoint points[CHUNK];
        BoundaryValue values[CHUNK];

        for (int q = 0; q < count; q++)
            points[q].position = space->surface[first + q].position;
        if (!evaluate_points(self, side, points, count, time, values, error))
            return false;
        for (int q = 0; q < count; q++) {
            self->held[first + q] = values[q].held;
            prescribed[first + q] = values[q].prescribed;
            load[first + q] = values[q].load;
            for (int j = 0; self->stiffness && j < self->components; j++) {
                const Lanes change = values[q].stiffness.column[j] - self->stiffness[first + q].column[j];

                self->stiffness_changed |= lanes_dot(change, change) > 0.0;
                self->stiffness[first + q].column[j] = values[q].stiffness.column[j];
            }
        }
    }
    return true;
}

bool boundary_load(Boundary *self, double time, Lanes *prescribed, Lanes *load, GError **error)
{
    bool ok = true;

    self->stiffness_changed = false;
    for (int side = 0; ok && side < self->model->space->sides.owned; side++)
        ok = !self->side_flags[side] || load_side(self, side, time, prescribed, load, error);
    return parallel_agree(ok, error);
}

bool boundary_check_loads(const Boundary *self, const Lanes *load, GError **error)
{
    const Space *space = self->model->space;
    const gsize count = self->conditions->len;
    g_autofree double *sums = g_new0(double, 2 * count + 1); /* of the whole loads, then of the free parts */

    for (int side = 0; side < space->sides.owned; side++) {
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            const Lanes whole = lanes_from_vec(surface_traction(load[q], vec_unit(space->surface[q].area)));
            const Lanes free_part = whole - project(&self->held[q], whole);

            for (Cursor cursor = {side}; next_condition(self, &cursor);) {
                sums[cursor.next - 1] += lanes_dot(whole, whole);
                sums[count + cursor.next - 1] += lanes_dot(free_part, free_part);
            }
        }
    }
    parallel_sum_each(sums, 2 * (int)count);
    for (gsize i = 0; i < count; i++) {
        const Condition *condition = condition_at(self, (int)i);

        if (condition->type->flags & (CONDITION_LOADS | CONDITION_PRESSES) &&
            sums[count + i] < 1e-16 * sums[i]) {
            section_set_error(
                condition->section, condition->type->name, error, "%s",
                _("contradicts a support of the same faces, which holds the direction that it acts in"));
            return false;
        }
    }
    return true;
}

static void stiffness_term(const void *context, Batch batch, Jet *jets)
{
    const Projector *stiffness = context;

    for (int q = 0; q < batch.count; q++)
        jets[q].value = -project(&stiffness[batch.first + q], jets[q].value);
}

void boundary_add_stiffness(const Boundary *self, Form *form)
{
    if (self->stiffness)
        term_sum_add(&form->on_surface, stiffness_term, self->stiffness);
}

static double stiffness_trace(const Boundary *self, int point)
{
    return self->stiffness ? tensor_trace(lanes_to_tensor(self->stiffness[point].column)) : 0.0;
}

bool boundary_anchors(const Boundary *self, int side)
{
    const Batch points = space_side_points(self->model->space, side);

    for (int q = 0; q < points.count; q++)
        if (self->side_flags[side] & SIDE_HELD || stiffness_trace(self, points.first + q) > 0.0)
            return true;
    return false;
}

/* A spring holds its direction however soft it is beside the others, so each axis is scaled alone where it
 * can be. */
static void add_resisted(const Projector *stiffness, Projector *held)
{
    const Tensor K = lanes_to_tensor(stiffness->column);
    const bool diagonal = K.at[0][1] == 0.0 && K.at[0][2] == 0.0 && K.at[1][2] == 0.0;

    for (int j = 0; j < 3; j++)
        if (K.at[j][j] > 0.0)
            held->column[j] += stiffness->column[j] /
                               (diagonal ? MAX(K.at[j][j], 1e-12 * tensor_trace(K)) : tensor_trace(K));
}

Restraints boundary_restraints(const Boundary *self)
{
    const Space *space = self->model->space;
    const gsize points = space_surface_count(space) + 1;
    Restraints copy = {{self->components},
                       g_memdup2(self->side_flags, space->sides.owned + 1),
                       g_memdup2(self->held, points * sizeof(Projector)),
                       g_memdup2(self->tilt, points * sizeof(double))};

    copy.form.side_flags = copy.flags;
    copy.form.held = copy.held;
    for (int side = 0; self->stiffness && side < space->sides.owned; side++) {
        copy.flags[side] |= boundary_anchors(self, side) ? SIDE_HELD : 0;
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++)
            add_resisted(&self->stiffness[q], &copy.held[q]);
    }
    return copy;
}

void restraints_clear(Restraints *self)
{
    g_free(self->flags);
    g_free(self->held);
    g_free(self->tilt);
}

static void add_condition(Boundary *self, const ConditionType *type, const Section *section)
{
    Condition condition = condition_of_section(type, section, self->model->space->dimension);

    if (type->flags & CONDITION_SMOOTH_NORMAL)
        condition.smooth = smooth_surface_new(self->model->domain, section_names(section, "patches"));
    self->any |= type->flags;
    g_array_append_val(self->conditions, condition);
}

static void flag_side(Boundary *self, int side)
{
    const Space *space = self->model->space;
    Cursor cursor = {side};

    self->side_flags[side] = is_on_axis(self, side) ? SIDE_HELD : 0;
    for (Condition *condition; (condition = next_condition(self, &cursor));) {
        if (condition->type->flags & CONDITION_PRESCRIBES)
            self->side_flags[side] |= SIDE_HELD;
        if (condition->type->flags & (CONDITION_LOADS | CONDITION_PRESSES | CONDITION_RESISTS))
            self->side_flags[side] |= SIDE_LOADED;
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            condition->batch.area += space_surface_area(space, q);
            if (condition->smooth && condition->batch.components[0] == 1)
                self->tilt[q] = smooth_surface_tilt(condition->smooth, space_side_face(space, side));
            self->has_curved_support |= self->tilt[q] > 0.0;
        }
    }
}

static bool sum_areas(Boundary *self, GError **error)
{
    for (guint i = 0; i < self->conditions->len; i++) {
        Condition *condition = condition_at(self, (int)i);

        condition->batch.area = parallel_sum(condition->batch.area);
        if (condition->type->flags & CONDITION_IS_TOTAL && !(condition->batch.area > 0.0)) {
            section_set_error(condition->section, condition->type->name, error, "%s",
                              _("its patches have no area to spread over"));
            return false;
        }
    }
    return true;
}

Boundary *boundary_new(const Physics *physics, int components, GError **error)
{
    const Model *model = physics->model;
    const int sections = case_count(model->problem, "boundary");
    const int points = space_surface_count(model->space) + 1;
    Boundary *self = g_new(Boundary, 1);

    *self = (Boundary){
        .model = model,
        .components = components,
        .conditions = g_array_new(FALSE, FALSE, sizeof(Condition)),
        .first_condition = g_new0(int, sections + 1),
        .side_flags = g_new0(unsigned char, model->space->sides.owned + 1),
        .held = g_new0(Projector, points),
        .tilt = g_new0(double, points),
    };
    for (int i = 0; i < sections; i++) {
        const Section *section = case_nth(model->problem, "boundary", i);

        for (const ConditionType *const *type = physics->type->kind->conditions; *type; type++)
            if (section_gives(section, (*type)->name))
                add_condition(self, *type, section);
        self->first_condition[i + 1] = (int)self->conditions->len;
    }
    if (self->any & CONDITION_RESISTS)
        self->stiffness = g_new0(Projector, points);
    for (int side = 0; side < model->space->sides.owned; side++)
        flag_side(self, side);
    self->has_curved_support = parallel_any(self->has_curved_support);
    if (sum_areas(self, error))
        return self;
    boundary_free(self);
    return NULL;
}

void boundary_free(Boundary *self)
{
    for (guint i = 0; i < self->conditions->len; i++)
        g_clear_pointer(&condition_at(self, (int)i)->smooth, smooth_surface_free);
    g_array_unref(self->conditions);
    g_free(self->first_condition);
    g_free(self->side_flags);
    g_free(self->held);
    g_free(self->stiffness);
    g_free(self->tilt);
    g_free(self);
}
