#include "physics/fluid/chambers.h"

#include "base/parallel.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/pressure_level.h"

static int body_count(const Fluid *self)
{
    return self->fv->domain->size.body_count;
}

static int side_body(const Fluid *self, int side)
{
    return self->fv->domain->cell[self->fv->sides[side].cell].body;
}

static double *wet_areas(const Fluid *self)
{
    double *areas = g_new0(double, body_count(self));

    for (int i = 0; i < self->fv->side_count; i++)
        if (model_side_is_wet(self->physics.model, i))
            areas[side_body(self, i)] += self->fv->sides[i].size;
    parallel_sum_each(areas, body_count(self));
    return areas;
}

static double *volumes(const Fluid *self)
{
    double *sums = g_new0(double, body_count(self));

    for (int cell = 0; cell < self->fv->cell_count; cell++)
        sums[self->fv->domain->cell[cell].body] += self->fv->volume[cell];
    parallel_sum_each(sums, body_count(self));
    return sums;
}

void chambers_find(Fluid *self)
{
    g_autofree double *areas = wet_areas(self);
    g_autofree double *first_volumes = volumes(self);

    self->chambers = g_new0(Chamber, body_count(self));
    for (int body = 0; body < body_count(self); body++)
        self->chambers[body] =
            (Chamber){self->closed[body] && areas[body] > 0.0 && self->physics.model->wetted.displacement,
                      first_volumes[body]};
}

void chambers_absorb_flux(Fluid *self, double *net)
{
    if (fluid_chamber_count(&self->physics) == 0)
        return;

    g_autofree double *areas = wet_areas(self);
    g_autofree double *present = volumes(self);
    for (int i = 0; self->rate.now > 0.0 && i < self->fv->side_count; i++) {
        const int body = side_body(self, i);

        if (self->chambers[body].exists && model_side_is_wet(self->physics.model, i))
            self->boundary[i].flux -= net[body] * self->fv->sides[i].size / areas[body];
    }
    for (int body = 0; body < body_count(self); body++) {
        Chamber *chamber = &self->chambers[body];

        chamber->excess =
            self->rate.now > 0.0 ? net[body] / self->rate.now : present[body] - chamber->first_volume;
        if (chamber->exists && self->physics.model->transient)
            net[body] = 0.0;
    }
}

int fluid_chamber_count(const Physics *physics)
{
    const Fluid *self = (const Fluid *)physics;
    int count = 0;

    for (int body = 0; body < body_count(self); body++)
        count += self->chambers[body].exists;
    return count;
}

void fluid_set_chamber_pressures(Physics *physics, const double *pressures)
{
    Fluid *self = (Fluid *)physics;

    for (int body = 0; body < body_count(self); body++)
        if (self->chambers[body].exists)
            self->chambers[body].pressure = *pressures++ / self->density;
    pressure_level_set(self);
}

/* The mean, over a side's corners, of the way from where they are to where the model wants them. */
static Vec3 remaining_displacement(const Fluid *self, int face)
{
    const Mesh *first = self->fv->domain->mesh;
    const Mesh *moved = motion_domain(self->motion)->mesh;
    const int count = adjacency_size(&first->face_points, face);
    Vec3 way = {0};

    for (int k = 0; k < count; k++) {
        const int point = adjacency_row(&first->face_points, face)[k];
        const Vec3 wanted = vec_add(first->points[point], self->physics.model->wetted.displacement[point]);

        way = vec_add_scaled(way, 1.0 / count, vec_sub(wanted, moved->points[point]));
    }
    return way;
}

void fluid_chamber_shortfalls(const Physics *physics, double *distances)
{
    const Fluid *self = (const Fluid *)physics;
    g_autofree double *areas = wet_areas(self);
    g_autofree double *gains = g_new0(double, body_count(self));

    for (int i = 0; i < self->fv->side_count; i++) {
        const BoundaryFace *side = &self->fv->sides[i];

        if (model_side_is_wet(physics->model, i))
            gains[side_body(self, i)] +=
                side->size * vec_dot(side->normal, remaining_displacement(self, side->face));
    }
    parallel_sum_each(gains, body_count(self));
    for (int body = 0; body < body_count(self); body++)
        if (self->chambers[body].exists)
            *distances++ = -(self->chambers[body].excess + gains[body]) / areas[body];
}
