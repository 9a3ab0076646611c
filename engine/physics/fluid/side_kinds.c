#include "physics/fluid/side_kinds.h"

#include "base/parallel.h"
#include "physics/fluid/boundary.h"

#include <glib/gi18n-lib.h>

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

/* Counts, for each section, its sides that have a condition on the axis, and then those off it. */
static bool lay_conditions(Fluid *self, int index, double (*counts)[2], GError **error)
{
    const Model *model = self->physics.model;
    BoundaryFace *side = &self->fv->sides[index];

    for (int i = 0; i < adjacency_size(&model->side_boundaries, index); i++) {
        const int group = adjacency_row(&model->side_boundaries, index)[i];

        for (int k = self->first_condition[group]; k < self->first_condition[group + 1]; k++)
            if (!lay_condition(self, index, group, fluid_condition(self, k), error))
                return false;
    }
    const bool on_axis = model->space->axisymmetric && model->domain->geometry->face_centre[side->face].x <
                                                           1e-9 * domain_length(model->domain);
    if (self->boundary[index].condition && side->kind != SIDE_SLIP)
        counts[self->boundary[index].group][!on_axis]++;
    if (on_axis) {
        side->kind = SIDE_SLIP;
        self->boundary[index].condition = NULL;
    }
    return true;
}

/* Whether the prescribed velocity crosses the side at some time, brings turbulence, or is on moving faces. A
 * value that cannot be evaluated is refused later, when it is loaded. */
static bool may_be_inlet(Fluid *self, int index)
{
    const int tries = 7;
    const Model *model = self->physics.model;
    const double end = model->transient ? section_number(case_section(model->problem, "time"), "end") : 1.0;
    const FlowBoundary *boundary = &self->boundary[index];
    const Vec3 centre = model->domain->geometry->face_centre[self->fv->sides[index].face];
    const Vec3 normal = vec_unit(model->domain->geometry->face_area[self->fv->sides[index].face]);

    flow_boundary_load_turbulence(self, index, centre, normal, NULL);
    if (boundary->condition->type->flags & CONDITION_IS_TOTAL || boundary->turbulence_intensity > 0.0)
        return true;
    for (int k = self->first_condition[boundary->group]; k < self->first_condition[boundary->group + 1]; k++)
        if (fluid_condition(self, k)->type->flags & CONDITION_MOVES_MESH)
            return true;
    for (int k = 0; k < tries; k++) {
        ConditionEffect effect;

        condition_evaluate(boundary->condition, centre, normal, end * pow(0.618, k), &effect, NULL);

        const Vec3 u = prescribed_velocity(&effect);
        if (flow_crosses_face(vec_dot(u, normal), vec_norm(u)))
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

/* The axis has no area, and takes no condition. A section with other faces as well acts on those. */
static bool check_axis(const Fluid *self, double (*counts)[2], GError **error)
{
    const int groups = case_count(self->physics.model->problem, "boundary");

    parallel_sum_each((double *)counts, 2 * groups);
    for (int group = 0; group < groups; group++) {
        for (int k = self->first_condition[group]; k < self->first_condition[group + 1]; k++) {
            const Condition *condition = fluid_condition(self, k);

            if (counts[group][0] > 0.0 && counts[group][1] == 0.0 &&
                condition->type->flags & (CONDITION_PRESCRIBES | CONDITION_PRESSES)) {
                section_set_error(condition->section, condition->type->name, error, "%s",
                                  _("these faces lie on the axis of revolution, x = 0, which has no area and "
                                    "takes no condition; an axisymmetric flow runs along y"));
                return false;
            }
        }
    }
    return true;
}

bool side_kinds_find(Fluid *self, GError **error)
{
    g_autofree double(*counts)[2] =
        g_malloc0_n(case_count(self->physics.model->problem, "boundary") + 1, sizeof *counts);
    bool ok = true;

    gather_conditions(self);
    for (int i = 0; ok && i < self->fv->side_count; i++)
        ok = lay_conditions(self, i, counts, error);
    if (!parallel_agree(ok, error) || !check_axis(self, counts, error))
        return false;
    find_sliding_walls(self);
    return true;
}
