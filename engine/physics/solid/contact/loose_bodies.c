/* Bodies that their supports leave free to move, and that contacts or cracks must hold. */
#include "physics/solid/contact/contacts_private.h"

#include <glib/gi18n-lib.h>

bool contacts_hold_loose_body(const Contacts *self, const ContactSurface *surface)
{
    const int first = contact_surface_first_face(surface);

    for (int face = first; self->loose && face < first + contact_surface_face_count(surface); face++)
        if (self->loose->bodies[self->traces->faces[face].body].count > 0)
            return true;
    return false;
}

/* The size of the resultants that would set the loose bodies moving. At finite strain the stresses have no
 * moment only about the places to which their nodes have moved. */
static double imbalance(const Contacts *self, const FreeMotions *loose, const double *forces, bool moved)
{
    const Space *space = self->traces->space;
    const int m = space->dimension;
    g_autofree RigidMotion *loads = g_new0(RigidMotion, loose->body_count);
    double sum = 0.0;

    for (int node = 0; node < space->nodes->owned; node++) {
        const int body = free_motions_body(loose, space->nodes->cell[node]);
        Lanes force, u;

        lanes_unpack(forces + (gsize)node * m, m, 1, &force);
        lanes_unpack(self->solid->equation->u + (gsize)node * m, m, 1, &u);

        const Vec3 arm = vec_add_scaled(vec_sub(space->nodes->position[node], loose->bodies[body].centre),
                                        moved, lanes_to_vec(u));
        loads[body] = rigid_add_scaled(
            loads[body], 1.0, (RigidMotion){lanes_to_vec(force), vec_cross(arm, lanes_to_vec(force))});
    }
    parallel_sum_each((double *)loads, 6 * loose->body_count);
    for (int body = 0; body < loose->body_count; body++) {
        const RigidMotion motion = free_body_response(&loose->bodies[body], loads[body]);

        sum += sqrt(loose->bodies[body].volume * fabs(vec_dot(motion.translation, loads[body].translation) +
                                                      vec_dot(motion.rotation, loads[body].rotation)));
    }
    return sum;
}

void contacts_weigh_loose_bodies(Contacts *self)
{
    const Equation *equation = self->solid->equation;

    if (!self->loose)
        return;

    g_autofree double *outer = g_new0(double, equation->size + 1);
    mortar_apply(&self->residual, self->face_geometry->dimension, equation->u, outer, NULL);
    for (int i = 0; i < equation->size; i++)
        outer[i] = equation->residual[i] - outer[i];
    self->outer_load = imbalance(self, self->loose, outer, self->face_geometry->finite);

    const double left = imbalance(self, self->loose, equation->residual, self->face_geometry->finite);
    const double before = self->loose_load;
    /* Less is rounding. */
    self->loose_load = self->outer_load > 1e-9 * equation->load ? MIN(left, self->outer_load) : 0.0;
    self->slack = fabs(left - before) < 0.1 * before ? 4.0 * self->slack : 1.0;
}

void contacts_watch_free_motions(Contacts *self)
{
    const double allowed = 0.01; /* of the constraints' forces */
    const Equation *equation = self->solid->equation;

    if (!equation->balance.free_motions || self->warned_of_imbalance)
        return;

    g_autofree double *forces = g_new0(double, equation->size + 1);
    g_autofree Lanes *at_constraints = g_memdup2(self->jumps, (self->mortar->count + 1) * sizeof(Lanes));
    double total = 0.0;

    self->residual.kernel(self, at_constraints);
    for (int constraint = 0; constraint < self->mortar->count; constraint++)
        total += vec_norm(lanes_to_vec(at_constraints[constraint]));
    mortar_apply(&self->residual, self->face_geometry->dimension, equation->u, forces, NULL);

    const double share =
        imbalance(self, equation->balance.free_motions, forces, false) / MAX(total, equation->load);
    self->warned_of_imbalance = parallel_any(share > allowed);
    if (self->warned_of_imbalance)
        model_warn(self->solid->model,
                   _("a contact pushes a body in a direction in which nothing holds it, with %.2g%% of its "
                     "force, and "
                     "a body force cancels that; add friction or a support"),
                   100.0 * share);
}

void contacts_explain(const Contacts *self, GError **error)
{
    if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        return;
    for (int i = 0; i < self->count && self->loose_load > 1e-4 * self->outer_load; i++) {
        const ContactSurface *surface = self->surfaces[i];

        if (contacts_hold_loose_body(self, surface)) {
            g_prefix_error(error, _("a body that [%s %s] has to hold slides or comes away, and "),
                           surface->type->kind, section_name(surface->section));
            return;
        }
    }
}

/* Without friction a face holds only its normal, which the fit of a curved one knows to a fraction of its
 * bend. */
static void hold_face(const Contacts *self, int face, bool sticks, const Vec3 *given, Restraints *supports)
{
    const Space *space = self->traces->space;
    const int side = self->traces->faces[face].side;
    const double bend =
        tensor_norm(self->face_geometry->curvatures[face].curvature) * traces_face_size(self->traces, face);

    supports->flags[side] |= SIDE_HELD;
    for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
        const Vec3 normal =
            given ? *given : face_geometry_normal(self->face_geometry, face, space->surface[q].position);

        for (int j = 0; j < 3; j++)
            supports->held[q].column[j] +=
                lanes_from_vec(sticks ? vec_axis(j) : vec_scale(normal.at[j], normal));
        supports->tilt[q] = MAX(supports->tilt[q], sticks ? 0.0 : 0.1 * bend);
    }
}

/* A flat face may yet tip on to a surface that slopes. */
static void hold_flat_faces(const Contacts *self, const Pair *pair, const bool *wanted, Restraints *supports)
{
    for (int i = 0; i < pair->base.constraint_count; i++) {
        int count = 0;
        const MortarSegment *segments =
            mortar_segments(self->mortar, pair->base.first_constraint + i, &count);

        for (int k = 0; k < count; k++)
            if (wanted[segments[k].face] && self->face_geometry->curvatures[segments[k].face].steepest == 0.0)
                hold_face(self, segments[k].face, false, &pair_contact_point(pair, i)->law.normal, supports);
    }
}

/* Of the obstacles' faces; or of the other contact surfaces', on the bodies that are not flagged. */
static void hold_faces(const Contacts *self, const bool *skipped, Restraints *supports)
{
    g_autofree bool *wanted = g_new0(bool, self->traces->face_count + 1);

    for (int face = 0; face < self->traces->face_count; face++) {
        const TraceFace *facts = &self->traces->faces[face];
        const Pair *pair = contacts_pair(self, facts->patch / 2);
        const bool rigid = pair && pair->obstacle;

        wanted[face] = facts->rank == parallel_rank() && (skipped ? !rigid && !skipped[facts->body] : rigid);
        if (wanted[face])
            hold_face(self, face, !pair || pair->friction > 0.0, NULL, supports);
    }
    for (int i = 0; i < self->count; i++)
        if (contacts_pair(self, i))
            hold_flat_faces(self, contacts_pair(self, i), wanted, supports);
}

static int root_of(const int *parent, int body)
{
    while (parent[body] != body)
        body = parent[body];
    return body;
}

/* For each body, the first of those that contact surfaces link it to. */
static int *link_bodies(const Contacts *self, int bodies)
{
    int *parent = g_new0(int, bodies);

    for (int body = 0; body < bodies; body++)
        parent[body] = body;
    for (int face = 0; face < self->traces->face_count; face++) {
        const TraceFace *facts = &self->traces->faces[face];
        const int leader =
            self->traces->faces[contact_surface_first_face(self->surfaces[facts->patch / 2])].body;
        const int a = root_of(parent, facts->body), b = root_of(parent, leader);

        if (!contacts_obstacle(self, facts->patch / 2))
            parent[MAX(a, b)] = MIN(a, b);
    }
    for (int body = 0; body < bodies; body++)
        parent[body] = root_of(parent, body);
    return parent;
}

/* Numbers the groups from 0; a body that is not flagged is alone. */
static void number_groups(const int *first, const bool *together, int bodies, int *group)
{
    for (int body = 0, count = 0; body < bodies; body++)
        group[body] = (!together || together[body]) && first[body] < body ? group[first[body]] : count++;
}

const Pair *contacts_out_of_reach(const Contacts *self)
{
    const TraceFace *faces = self->traces->faces;
    g_autofree bool *reached = g_new0(bool, self->loose->body_count);

    for (guint i = 0; i < self->mortar->segments->len; i++)
        reached[faces[g_array_index(self->mortar->segments, MortarSegment, i).face].body] = true;
    for (int face = 0; face < self->traces->face_count; face++)
        if (self->loose->bodies[faces[face].body].count > 0 && !reached[faces[face].body] &&
            contacts_pair(self, faces[face].patch / 2))
            return contacts_pair(self, faces[face].patch / 2);
    return NULL;
}

/* Linked bodies that are free as a whole count as one. Any other is judged as if its neighbours stood still;
 * what that misses is left to the weak springs. */
bool contacts_find_free_motions(Contacts *self, Restraints *supports, FreeMotions **found, GError **error)
{
    const Space *space = self->traces->space;
    const int bodies = space->domain->size.body_count;

    g_autofree int *first = link_bodies(self, bodies);
    g_autofree int *group = g_new0(int, bodies);
    g_autofree bool *together = g_new0(bool, bodies);

    self->loose = free_motions_find(space, &supports->form, supports->tilt);
    if (!self->loose)
        return true;
    if (contacts_out_of_reach(self))
        return pair_refuse_as_apart(contacts_out_of_reach(self), error);

    hold_faces(self, NULL, supports);
    number_groups(first, NULL, bodies, group);

    FreeMotions *wholes = free_motions_find_for_groups(space, &supports->form, supports->tilt, group);
    for (int body = 0; wholes && body < bodies; body++)
        together[body] = wholes->bodies[group[body]].count > 0;
    free_motions_free(wholes);
    hold_faces(self, together, supports);
    number_groups(first, together, bodies, group);
    *found = free_motions_find_for_groups(space, &supports->form, supports->tilt, group);
    return true;
}
