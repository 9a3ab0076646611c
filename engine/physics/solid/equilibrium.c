/* A body that is free to move can stand still only under loads that cancel. */
#include "physics/solid/equilibrium.h"

#include "base/parallel.h"
#include "base/position_text.h"
#include "physics/solid/solid_private.h"

/* Shares of the loads. The first is that of numbers typed to six digits. Facets spoil the balance of loads on
 * a curved surface a little, and the axis of a curved support more. */
#define NEGLIGIBLE_IMBALANCE 1e-6
#define FACETED_LOAD_IMBALANCE 2e-3
#define FACETED_SUPPORT_IMBALANCE 2e-2

typedef struct {
    RigidMotion resultant; /* force, and moment about the centre */
    double total;          /* the sum of the forces' sizes */
} BodyLoad;

static void add_force(const Solid *self, BodyLoad *loads, int cell, Vec3 position, Vec3 force)
{
    const int body = free_motions_body(self->free_motions, cell);
    const Vec3 arm = vec_sub(position, self->free_motions->bodies[body].centre);

    loads[body].resultant =
        rigid_add_scaled(loads[body].resultant, 1.0, (RigidMotion){force, vec_cross(arm, force)});
    loads[body].total += vec_norm(force);
}

static BodyLoad *body_loads(const Solid *self, const Loading *loading)
{
    const Space *space = self->space;
    BodyLoad *loads = g_new0(BodyLoad, self->free_motions->body_count);

    for (int side = 0; side < space->sides.owned; side++) {
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            const Vec3 traction = surface_traction(loading->traction[q], vec_unit(space->surface[q].area));

            add_force(self, loads, space->sides.cell[side], space->surface[q].position,
                      vec_scale(space_surface_area(space, q), traction));
        }
    }
    for (int point = 0; loading->gravity && point < space->points_per_cell * space->domain->size.owned_cells;
         point++)
        add_force(
            self, loads, space->point_cell[point], space->point_position[point],
            vec_scale(self->materials->density[point] * space->point_volume[point], loading->gravity[point]));
    parallel_sum_each((double *)loads,
                      self->free_motions->body_count * (int)(sizeof(BodyLoad) / sizeof(double)));
    return loads;
}

static char *direction_text(Vec3 direction)
{
    direction = vec_unit(direction);
    for (int i = 0; i < 3; i++) {
        if (fabs(direction.at[i]) > 0.9999)
            return g_strdup(axis_names[i]);
        direction.at[i] = round(100.0 * direction.at[i]) / 100.0;
    }
    return g_strdup(position_text(direction).text);
}

static char *motion_text(const FreeBody *body, RigidMotion motion)
{
    const double minor = 0.05; /* of the other: not worth naming */
    const double sliding = vec_norm(motion.translation);
    const double turning = vec_norm(motion.rotation) * body->radius;
    g_autofree char *along = direction_text(motion.translation);
    g_autofree char *about = direction_text(motion.rotation);

    if (turning < minor * sliding)
        return g_strdup_printf(_("moving along %s"), along);
    if (sliding < minor * turning)
        return g_strdup_printf(_("turning about %s"), about);
    return g_strdup_printf(_("moving along %s and turning about %s"), along, about);
}

static char *body_text(const Solid *self, const FreeBody *body)
{
    if (self->free_motions->body_count == 1)
        return g_strdup(_("the body"));
    return g_strdup_printf(_("the separate body around %s m"), position_text(body->centre).text);
}

Imbalance imbalance_judge(double share, bool has_curved_support)
{
    if (share > (has_curved_support ? FACETED_SUPPORT_IMBALANCE : FACETED_LOAD_IMBALANCE))
        return IMBALANCE_REFUSED;
    return share > NEGLIGIBLE_IMBALANCE ? IMBALANCE_CANCELLED : IMBALANCE_NEGLIGIBLE;
}

bool solid_check_equilibrium(Solid *self, const Loading *loading, GError **error)
{
    const Model *model = self->physics.model;
    g_autofree BodyLoad *loads = body_loads(self, loading);

    for (int i = 0; i < self->free_motions->body_count; i++) {
        const FreeBody *body = &self->free_motions->bodies[i];
        const RigidMotion motion = free_body_response(body, loads[i].resultant);
        const double work = vec_dot(motion.translation, loads[i].resultant.translation) +
                            vec_dot(motion.rotation, loads[i].resultant.rotation);
        const double imbalance = sqrt(fabs(work) * body->volume) / loads[i].total;
        const Imbalance verdict = imbalance_judge(imbalance, self->boundary->has_curved_support);

        if (verdict == IMBALANCE_NEGLIGIBLE)
            continue;

        g_autofree char *which = body_text(self, body);
        g_autofree char *how = motion_text(body, motion);
        if (verdict == IMBALANCE_REFUSED) {
            section_set_error(case_section(model->problem, "solid"), NULL, error,
                              _("nothing holds %s against %s, and the loads push it that way; add a support "
                                "(displacement, normal-displacement or symmetry) or balance the loads"),
                              which, how);
            return false;
        }
        if (!self->warned_of_imbalance)
            model_warn(model,
                       _("nothing holds %s against %s; the %.2g%% of the loads that pushes it that way is "
                         "cancelled by a body force"),
                       which, how, 100.0 * imbalance);
        self->warned_of_imbalance = true;
    }
    return true;
}
