#include "physics/solid/surface.h"

#include "base/parallel.h"
#include "base/position_text.h"
#include "model/normals.h"

#include <glib/gi18n.h>

enum {
    KIND_DISPLACEMENT,
    KIND_X,
    KIND_Y,
    KIND_Z,
    KIND_NORMAL,
    KIND_TRACTION,
    KIND_FORCE,
    KIND_PRESSURE,
    KIND_COUNT,
};

static const char *const kind_keys[KIND_COUNT] = {
    "displacement",        "displacement-x", "displacement-y", "displacement-z",
    "normal-displacement", "traction",       "force",          "pressure",
};

struct Condition {
    const Section *section;
    bool symmetry;
    const Value *value[KIND_COUNT];
    SmoothSurface *smooth; /* with a normal displacement */
    double area;
};

static const Condition *side_condition(const Surface *self, int side, int index)
{
    return &self->conditions[adjacency_row(&self->model->side_boundaries, side)[index]];
}

static bool lies_on_axis(const Space *space, int side)
{
    return space->axisymmetric && space->surface_start[side] < space->surface_start[side + 1] &&
           space->nodes->position[side_node(space->nodes, side)].x < 1e-9 * domain_length(space->domain);
}

/* Holds one more direction, by Gram-Schmidt. False if it is held already, at another value. */
static bool hold(SurfaceValue *result, Vec3 direction, double value, double negligible)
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

static bool apply_value(const Surface *self, const Condition *condition, int kind, int face, Vec3 position,
                        Vec3 value, SurfaceValue *result)
{
    const double negligible = 1e-14 * domain_length(self->model->domain);
    bool agrees = true;

    switch (kind) {
    case KIND_DISPLACEMENT:
        for (int i = 0; i < self->model->space->dimension; i++)
            agrees &= hold(result, vec_axis(i), value.at[i], negligible);
        return agrees;
    case KIND_NORMAL:
        return hold(result, smooth_surface_normal(condition->smooth, face, position), value.x, negligible);
    case KIND_TRACTION:
        result->traction += lanes_from_vec(value);
        return true;
    case KIND_FORCE:
        result->traction += lanes_from_vec(value) / condition->area;
        return true;
    case KIND_PRESSURE:
        result->traction[3] += value.x;
        return true;
    default:
        return hold(result, vec_axis(kind - KIND_X), value.x, negligible);
    }
}

/* The first condition on the side that holds it. */
static const char *first_support(const Surface *self, int side)
{
    for (int i = 0; i < adjacency_size(&self->model->side_boundaries, side); i++)
        for (int kind = 0; kind <= KIND_NORMAL; kind++)
            if (side_condition(self, side, i)->value[kind])
                return section_name(side_condition(self, side, i)->section);
    return "";
}

bool surface_evaluate(const Surface *self, int side, Vec3 position, double time, SurfaceValue *result,
                      GError **error)
{
    const Space *space = self->model->space;
    const int face = side_face(space->nodes, side);
    const bool on_axis = lies_on_axis(space, side);

    *result = (SurfaceValue){0};
    if (on_axis)
        hold(result, vec_axis(0), 0.0, 0.0);
    for (int i = 0; i < adjacency_size(&self->model->side_boundaries, side); i++) {
        const Condition *condition = side_condition(self, side, i);

        if (condition->symmetry)
            hold(result, vec_unit(space->domain->geometry->face_area[face]), 0.0, 0.0);
        for (int kind = 0; kind < KIND_COUNT; kind++) {
            Vec3 value;

            if (!condition->value[kind])
                continue;
            if (!value_evaluate(condition->value[kind], position, time, &value, error))
                return false;
            if (apply_value(self, condition, kind, face, position, value, result))
                continue;
            if (on_axis)
                section_set_error(condition->section, kind_keys[kind], error, "%s",
                                  _("moves faces off the axis of revolution, which they cannot leave"));
            else
                section_set_error(condition->section, kind_keys[kind], error,
                                  _("contradicts [boundary %s], which holds the same direction at another "
                                    "value on the face at %s m"),
                                  first_support(self, side), position_text(position).text);
            return false;
        }
    }
    return true;
}

bool surface_evaluate_all(Surface *self, double time, Lanes *prescribed, Lanes *traction, GError **error)
{
    const Space *space = self->model->space;

    for (int side = 0; side < space->nodes->owned_sides; side++) {
        for (int q = space->surface_start[side]; self->side_flags[side] && q < space->surface_start[side + 1];
             q++) {
            SurfaceValue value;

            if (!surface_evaluate(self, side, space->surface[q].position, time, &value, error))
                return false;
            self->held[q] = value.held;
            prescribed[q] = value.prescribed;
            traction[q] = value.traction;
        }
    }
    return true;
}

bool surface_check_loads(const Surface *self, const Lanes *traction, GError **error)
{
    const Space *space = self->model->space;
    const Adjacency *boundaries = &self->model->side_boundaries;
    const int count = self->condition_count;
    g_autofree double *sums =
        g_new0(double, 2 * (gsize)count + 1); /* of the whole loads, then of the free parts */

    for (int side = 0; side < space->nodes->owned_sides; side++) {
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            const Lanes load =
                lanes_from_vec(surface_traction(traction[q], vec_unit(space->surface[q].area)));
            const Lanes free_part = load - project(&self->held[q], load);

            for (int k = boundaries->start[side]; k < boundaries->start[side + 1]; k++) {
                sums[boundaries->item[k]] += lanes_dot(load, load);
                sums[count + boundaries->item[k]] += lanes_dot(free_part, free_part);
            }
        }
    }
    parallel_sum_each(sums, 2 * count);
    for (int i = 0; i < count; i++) {
        for (int kind = KIND_TRACTION; kind < KIND_COUNT; kind++) {
            if (self->conditions[i].value[kind] && sums[count + i] < 1e-16 * sums[i]) {
                section_set_error(
                    self->conditions[i].section, kind_keys[kind], error, "%s",
                    _("contradicts a support of the same faces, which holds the direction that it acts in"));
                return false;
            }
        }
    }
    return true;
}

static void read_condition(Surface *self, const Section *section, Condition *condition)
{
    condition->section = section;
    condition->symmetry = section_boolean(section, "symmetry");
    for (int kind = 0; kind < KIND_COUNT; kind++)
        condition->value[kind] = section_value(section, kind_keys[kind]);
    if (condition->value[KIND_NORMAL])
        condition->smooth = smooth_surface_new(self->model->domain, section_names(section, "patches"));
    self->has_pressure |= condition->value[KIND_PRESSURE] != NULL;
}

static void flag_side(Surface *self, int side)
{
    const Space *space = self->model->space;

    self->side_flags[side] = lies_on_axis(space, side) ? SIDE_HELD : 0;
    if (model_side_is_wet(self->model, side))
        self->side_flags[side] |= SIDE_LOADED;
    for (int i = 0; i < adjacency_size(&self->model->side_boundaries, side); i++) {
        Condition *condition = &self->conditions[adjacency_row(&self->model->side_boundaries, side)[i]];

        if (condition->symmetry)
            self->side_flags[side] |= SIDE_HELD;
        for (int kind = 0; kind < KIND_COUNT; kind++)
            if (condition->value[kind])
                self->side_flags[side] |= kind <= KIND_NORMAL ? SIDE_HELD : SIDE_LOADED;
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            condition->area += space_surface_area(space, q);
            if (condition->smooth)
                self->tilt[q] = smooth_surface_tilt(condition->smooth, side_face(space->nodes, side));
            self->has_curved_support |= self->tilt[q] > 0.0;
        }
    }
}

Surface *surface_new(const Model *model, GError **error)
{
    const Space *space = model->space;
    Surface *self = g_new0(Surface, 1);

    self->model = model;
    self->condition_count = case_count(model->problem, "boundary");
    self->conditions = g_new0(Condition, self->condition_count + 1);
    self->side_flags = g_new0(unsigned char, space->nodes->owned_sides + 1);
    self->held = g_new0(Projector, space_surface_count(space) + 1);
    self->tilt = g_new0(double, space_surface_count(space) + 1);
    for (int i = 0; i < self->condition_count; i++)
        read_condition(self, case_nth(model->problem, "boundary", i), &self->conditions[i]);
    for (int side = 0; side < space->nodes->owned_sides; side++)
        flag_side(self, side);
    self->has_curved_support = parallel_any(self->has_curved_support);

    for (Condition *condition = self->conditions; condition < self->conditions + self->condition_count;
         condition++) {
        condition->area = parallel_sum(condition->area);
        if (condition->value[KIND_FORCE] && !(condition->area > 0.0)) {
            section_set_error(condition->section, "force", error, "%s",
                              _("its patches have no area to spread over"));
            surface_free(self);
            return NULL;
        }
    }
    return self;
}

void surface_free(Surface *self)
{
    for (int i = 0; i < self->condition_count; i++)
        g_clear_pointer(&self->conditions[i].smooth, smooth_surface_free);
    g_free(self->conditions);
    g_free(self->side_flags);
    g_free(self->held);
    g_free(self->tilt);
    g_free(self);
}
