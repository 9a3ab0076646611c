#include "discretisation/free_motions.h"

#include "base/eigen.h"
#include "base/parallel.h"

typedef struct {
    double volume;
    Vec3 first;
    Tensor second;
} Moments;

/* About each body's present centre. */
static Moments *body_moments(const FreeMotions *self)
{
    const Nodes *nodes = self->space->nodes;
    Moments *moments = g_new0(Moments, self->body_count);

    for (int node = 0; node < nodes->owned; node++) {
        const int body = free_motions_body(self, nodes->cell[node]);
        const Vec3 r = vec_sub(nodes->position[node], self->bodies[body].centre);
        Moments *sum = &moments[body];

        sum->volume += nodes->volume[node];
        sum->first = vec_add_scaled(sum->first, nodes->volume[node], r);
        sum->second = tensor_add_scaled(sum->second, nodes->volume[node], tensor_outer(r, r));
    }
    parallel_sum_each((double *)moments, self->body_count * (int)(sizeof(Moments) / sizeof(double)));
    return moments;
}

/* Translations, and rotations about the principal axes, are orthogonal. */
static void list_all_motions(const Space *space, const Moments *moments, FreeBody *body)
{
    const double polar = tensor_trace(moments->second);
    SmallMatrix inertia = {0};
    double principal[3];

    body->volume = moments->volume;
    body->radius = sqrt(polar / moments->volume);
    for (int axis = 0; axis < space->dimension; axis++)
        if (!space->axisymmetric || axis == 1)
            body->motion[body->count++].translation = vec_scale(1.0 / sqrt(body->volume), vec_axis(axis));
    if (space->dimension == 2) {
        if (!space->axisymmetric)
            body->motion[body->count++].rotation = vec3(0.0, 0.0, 1.0 / sqrt(polar));
        return;
    }

    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inertia.at[i][j] = (i == j) * polar - moments->second.at[i][j];

    const SmallMatrix axes = symmetric_eigen(inertia, 3, principal);
    for (int k = 0; k < 3; k++)
        body->motion[body->count++].rotation =
            vec_scale(1.0 / sqrt(principal[k]), vec3(axes.at[k][0], axes.at[k][1], axes.at[k][2]));
}

static void measure_bodies(FreeMotions *self)
{
    g_autofree Moments *about_origin = body_moments(self);

    for (int i = 0; i < self->body_count; i++)
        self->bodies[i].centre = vec_scale(1.0 / about_origin[i].volume, about_origin[i].first);

    g_autofree Moments *about_centre = body_moments(self);
    for (int i = 0; i < self->body_count; i++)
        list_all_motions(self->space, &about_centre[i], &self->bodies[i]);
}

/* For each body, the integral over its supports of (P u_i) . (P u_j), less what the tilt could explain.
 * Curved: over the tilted supports; else over the others. */
static SmallMatrix *restraints(const FreeMotions *self, const Form *form, const double *tilt, bool curved)
{
    const Space *space = self->space;
    SmallMatrix *sums = g_new0(SmallMatrix, self->body_count);

    for (int side = 0; side < space->sides.owned; side++) {
        const int index = free_motions_body(self, space->sides.cell[side]);
        const FreeBody *body = &self->bodies[index];

        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            Lanes u[6];

            if (!(form->side_flags[side] & SIDE_HELD) || (tilt[q] > 0.0) != curved)
                continue;
            for (int i = 0; i < body->count; i++)
                u[i] = lanes_from_vec(rigid_displacement(body, body->motion[i], space->surface[q].position));
            for (int i = 0; i < body->count; i++)
                for (int j = 0; j < body->count; j++)
                    sums[index].at[i][j] +=
                        vec_norm(space->surface[q].area) *
                        lanes_dot(u[i], project(&form->held[q], u[j]) - tilt[q] * tilt[q] * u[j]);
        }
    }
    parallel_sum_each((double *)sums, self->body_count * EIGEN_LIMIT * EIGEN_LIMIT);
    return sums;
}

static void keep_unrestrained(FreeBody *body, SmallMatrix restraint, double round_off)
{
    const FreeBody all = *body;
    double values[EIGEN_LIMIT];
    const SmallMatrix vectors = symmetric_eigen(restraint, all.count, values);

    body->count = 0;
    while (body->count < all.count && values[body->count] <= round_off * values[all.count - 1]) {
        RigidMotion motion = {0};

        for (int i = 0; i < all.count; i++)
            motion = rigid_add_scaled(motion, vectors.at[body->count][i], all.motion[i]);
        body->motion[body->count++] = motion;
    }
}

FreeMotions *free_motions_find(const Space *space, const Form *form, const double *tilt)
{
    return free_motions_find_for_groups(space, form, tilt, NULL);
}

FreeMotions *free_motions_find_for_groups(const Space *space, const Form *form, const double *tilt,
                                          const int *group)
{
    const int bodies = space->domain->size.body_count;
    FreeMotions *self = g_new(FreeMotions, 1);
    int count = 1;

    for (int body = 0; body < bodies; body++)
        count = MAX(count, 1 + (group ? group[body] : body));
    *self = (FreeMotions){space, count, g_new0(FreeBody, count), g_memdup2(group, bodies * sizeof(int))};
    measure_bodies(self);
    for (int curved = 0; curved < 2; curved++) {
        g_autofree SmallMatrix *restraint = restraints(self, form, tilt, curved);

        for (int i = 0; i < count; i++)
            keep_unrestrained(&self->bodies[i], restraint[i], curved ? 0.0 : 1e-12);
    }
    for (int i = 0; i < count; i++)
        if (self->bodies[i].count > 0)
            return self;
    free_motions_free(self);
    return NULL;
}

void free_motions_free(FreeMotions *self)
{
    if (!self)
        return;
    g_free(self->bodies);
    g_free(self->group);
    g_free(self);
}

/* With Z the motions and M the volumes: v -= M Z Z^T v for forces, and v -= Z Z^T M v for displacements. */
static void project_out(const FreeMotions *self, double *v, bool forces)
{
    const Nodes *nodes = self->space->nodes;
    const gsize m = self->space->dimension;
    g_autofree RigidMotion *sums =
        g_new0(RigidMotion, self->body_count); /* resultant and moment, then motion */

    for (int node = 0; node < nodes->owned; node++) {
        const int body = free_motions_body(self, nodes->cell[node]);
        const Vec3 value = vec3(v[node * m], v[node * m + 1], m == 3 ? v[node * m + 2] : 0.0);
        const Vec3 moment = vec_cross(vec_sub(nodes->position[node], self->bodies[body].centre), value);

        sums[body] =
            rigid_add_scaled(sums[body], forces ? 1.0 : nodes->volume[node], (RigidMotion){value, moment});
    }
    parallel_sum_each((double *)sums, 6 * self->body_count);
    for (int body = 0; body < self->body_count; body++)
        sums[body] = free_body_response(&self->bodies[body], sums[body]);

    for (int node = 0; node < nodes->owned; node++) {
        const int body = free_motions_body(self, nodes->cell[node]);
        const Vec3 u = rigid_displacement(&self->bodies[body], sums[body], nodes->position[node]);

        for (gsize i = 0; i < m; i++)
            v[node * m + i] -= (forces ? nodes->volume[node] : 1.0) * u.at[i];
    }
}

RigidMotion free_body_response(const FreeBody *body, RigidMotion load)
{
    RigidMotion response = {0};

    for (int i = 0; i < body->count; i++) {
        const double work = vec_dot(body->motion[i].translation, load.translation) +
                            vec_dot(body->motion[i].rotation, load.rotation);

        response = rigid_add_scaled(response, work, body->motion[i]);
    }
    return response;
}

void free_motions_balance(const FreeMotions *self, double *forces)
{
    project_out(self, forces, true);
}

void free_motions_remove(const FreeMotions *self, double *displacements)
{
    project_out(self, displacements, false);
}
