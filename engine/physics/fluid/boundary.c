#include "physics/fluid/boundary.h"

#include "base/linear_fit.h"
#include "base/parallel.h"
#include "physics/fluid/closed_bodies.h"

bool flow_boundary_load_turbulence(Fluid *self, int index, Vec3 position, Vec3 normal, GError **error)
{
    FlowBoundary *boundary = &self->boundary[index];

    boundary->turbulence_intensity = boundary->turbulence_length = 0.0;
    for (int k = self->first_condition[boundary->group]; k < self->first_condition[boundary->group + 1];
         k++) {
        ConditionEffect effect;

        if (!(fluid_condition(self, k)->type->flags & CONDITION_SETS_TURBULENCE))
            continue;
        if (!condition_evaluate(fluid_condition(self, k), position, normal, self->time, &effect, error))
            return false;
        boundary->turbulence_intensity = MAX(boundary->turbulence_intensity, effect.turbulence_intensity);
        boundary->turbulence_length = MAX(boundary->turbulence_length, effect.turbulence_length);
    }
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
    if (self->turbulence && !flow_boundary_load_turbulence(self, index, centre, side->normal, error))
        return false;
    if (side_has_absolute_velocity(self, index))
        return load_velocity(self, index, error);
    if (!condition_evaluate(boundary->condition, centre, side->normal, self->time, &effect, error))
        return false;

    const Vec3 relative = prescribed_velocity(&effect);
    g_assert(side->kind != SIDE_SLIP || vec_norm(relative) == 0.0); /* nothing crosses a slip wall */
    boundary->velocity = vec_add(boundary->velocity, relative);
    boundary->flux += side->size * vec_dot(relative, side->normal);
    boundary->pressure =
        effect.pressure / self->density + vec_dot(self->gravity[side->cell], effect.hydrostatic_offset);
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
            fluid_condition(self, k)->batch.area = areas[group];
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

    for (int cell = 0; ok && gravity && cell < fv->cell_count; cell++)
        ok = value_evaluate(gravity, fv->centre[cell], self->time, &self->gravity[cell], error);
    for (int i = 0; ok && i < fv->side_count; i++)
        ok = load_side(self, i, error);
    if (!parallel_agree(ok, error))
        return false;
    find_reference_speed(self);
    return closed_bodies_balance(self, error);
}
