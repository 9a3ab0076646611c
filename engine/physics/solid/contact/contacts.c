#include "model/cuts.h"
#include "physics/solid/contact/contacts_private.h"

static void respond(void *context, Lanes *jumps)
{
    const Contacts *self = context;

    memcpy(self->jumps, jumps, self->mortar->count * sizeof(Lanes));
    for (int i = 0; i < self->count; i++)
        self->surfaces[i]->type->respond(self->surfaces[i], jumps + self->surfaces[i]->first_constraint);
}

static void gather(const Contacts *self, const double *u, Lanes *displacements)
{
    traces_gather(self->traces, self->face_geometry->dimension, u, displacements);
}

/* Makes all constraints anew, for the bodies where these displacements put them. */
static void join(Contacts *self, const Lanes *displacements)
{
    face_geometry_place(self->face_geometry, displacements);
    mortar_clear(self->mortar);
    for (int i = 0; i < self->count; i++) {
        ContactSurface *surface = self->surfaces[i];

        surface->first_constraint = self->mortar->count;
        surface->type->join(surface);
        surface->constraint_count = self->mortar->count - surface->first_constraint;
        surface->jumps = self->jumps + surface->first_constraint;
    }
    for (int constraint = 0; constraint < self->mortar->count; constraint++)
        self->jumps[constraint] = mortar_jump(self->mortar, constraint, displacements);
}

static const Section *nth_section(const Case *problem, int i, const ContactSurfaceType **type)
{
    const char *kind = NULL;
    const Section *section = contact_section(problem, i, &kind);

    *type = g_str_equal(kind, crack_type.kind)   ? &crack_type
            : section_boolean(section, "bonded") ? &tie_type
                                                 : &pair_type;
    return section;
}

Contacts *contacts_new(Physics *solid, const Stiffness *stiffness, bool finite, GError **error)
{
    const Case *problem = solid->model->problem;
    const int count = contact_section_count(problem);
    Contacts *self = g_new0(Contacts, 1);

    self->solid = solid;
    self->traces = contact_traces_new(solid->model, stiffness);
    self->face_geometry = face_geometry_new(self->traces, finite);
    self->mortar = mortar_new(self->traces);
    self->residual = (MortarTerm){self->mortar, respond, self};
    self->tangent = (MortarTerm){self->mortar};
    self->surfaces = g_new0(ContactSurface *, count);
    self->jumps = g_new0(Lanes, self->traces->face_count + 1);
    self->now = g_new0(Lanes, self->traces->node_count + 1);
    for (; self->count < count; self->count++) {
        const ContactSurfaceType *type = NULL;
        const ContactSurface base = {.section = nth_section(problem, self->count, &type),
                                     .solid = solid,
                                     .face_geometry = self->face_geometry,
                                     .mortar = self->mortar,
                                     .patch = 2 * self->count};

        self->surfaces[self->count] = type->create(&base, error);
        if (!self->surfaces[self->count]) {
            contacts_free(self);
            return NULL;
        }
    }
    join(self, self->now);
    return self;
}

void contacts_free(Contacts *self)
{
    for (int i = 0; i < self->count; i++)
        self->surfaces[i]->type->free(self->surfaces[i]);
    free_motions_free(self->loose);
    mortar_free(self->mortar);
    face_geometry_free(self->face_geometry);
    traces_free(self->traces);

    g_clear_pointer(&self->results, g_array_unref);
    g_free(self->surfaces);
    g_free(self->jumps);
    g_free(self->now);
    g_free(self->side_face);
    g_free(self->next_face);
    g_free(self->at_faces);
    g_free(self->at_points);
    g_free(self);
}

void contacts_join_balance(Contacts *self, Balance *balance)
{
    balance->residual.mortar = &self->residual;
    balance->tangent.mortar = &self->tangent;
    for (int i = 0; i < self->count; i++)
        balance->symmetric &= self->surfaces[i]->symmetric;
}

bool contacts_load(Contacts *self, double time, GError **error)
{
    bool ok = true;

    for (int i = 0; ok && i < self->count; i++)
        ok = !contacts_obstacle(self, i) || obstacle_load(contacts_obstacle(self, i), time, error);
    return parallel_agree(ok, error);
}

void contacts_begin(Contacts *self, const Step *step)
{
    if (self->solid->equation->started)
        return;
    self->searches = 0;
    self->loose_load = 0.0;
    self->slack = 1.0;
    gather(self, self->solid->equation->accepted, self->now);
    for (int i = 0; i < self->count; i++)
        if (self->surfaces[i]->type->rewind)
            self->surfaces[i]->type->rewind(self->surfaces[i], step, self->now);
    join(self, self->now);
    for (int i = 0; i < self->count; i++)
        if (self->surfaces[i]->type->begin)
            self->surfaces[i]->type->begin(self->surfaces[i], step);
}

void contacts_linearise(Contacts *self, bool at_rest)
{
    contacts_weigh_loose_bodies(self);
    for (int i = 0; i < self->count; i++) {
        ContactSurface *surface = self->surfaces[i];

        surface->type->linearise(
            surface, (WeakSpring){contacts_hold_loose_body(self, surface), self->loose_load / self->slack},
            at_rest);
    }
}

/* How far, in faces, any point of a contact surface has moved against the rest since the constraints were
 * made. */
static double drift(const Contacts *self, int i, const Vec3 *motion)
{
    const Traces *traces = self->traces;
    const Obstacle *obstacle = contacts_obstacle(self, i);
    const int first = contact_surface_first_face(self->surfaces[i]);
    const int last = first + contact_surface_face_count(self->surfaces[i]);
    const int *start = traces->corners.start;
    Vec3 common = {0};
    double largest = 0.0;

    for (int k = start[first]; k < start[last]; k++)
        common = vec_add_scaled(common, 1.0 / (start[last] - start[first]), motion[traces->corners.item[k]]);
    if (obstacle)
        common = vec_sub(obstacle->now.displacement, contacts_pair(self, i)->placed.displacement);
    for (int face = first; face < last; face++)
        for (int k = start[face]; k < start[face + 1]; k++)
            largest = MAX(largest, vec_norm(vec_sub(motion[traces->corners.item[k]], common)) /
                                       traces_face_size(traces, face));
    return largest;
}

/* The tangent leaves out how the constraints change as the faces slide and turn. So they are kept while the
 * faces have hardly moved, and Newton's method ends as fast as ever. A search that keeps undoing the last is
 * given more room.
 */
static bool has_drifted(const Contacts *self)
{
    const int patient_searches = 6;
    const double closest = self->face_geometry->finite ? 0.002 : 0.05;
    const double allowed = MIN(ldexp(closest, CLAMP(self->searches - patient_searches, 0, 10)), 0.1);
    g_autofree Vec3 *motion = face_geometry_motion(self->face_geometry, self->now);

    for (int i = 0; i < self->count; i++)
        if ((self->face_geometry->finite || contacts_pair(self, i)) && drift(self, i, motion) > allowed)
            return true;
    return false;
}

Revision contacts_revise(Contacts *self)
{
    bool may_join = true, advanced = false;

    gather(self, self->solid->equation->u, self->now);
    for (int i = 0; i < self->count; i++)
        may_join &= !self->surfaces[i]->type->settle || self->surfaces[i]->type->settle(self->surfaces[i]);
    if (may_join && has_drifted(self)) {
        for (int i = 0; i < self->count; i++)
            if (contacts_obstacle(self, i))
                contacts_pair(self, i)->placed = contacts_obstacle(self, i)->now;
        self->searches++;
        join(self, self->now);
    }
    for (int i = 0; i < self->count; i++)
        advanced |=
            self->surfaces[i]->type->revise && self->surfaces[i]->type->revise(self->surfaces[i], self->now);
    if (parallel_any(self->loose_load > 0.0 && contacts_out_of_reach(self)))
        return REVISION_HOPELESS;
    return parallel_any(advanced) ? REVISION_ADVANCED : REVISION_PLAIN;
}

double contacts_longest_step(Contacts *self, const double *correction)
{
    const double farthest = 10.0 * domain_length(self->solid->model->domain);
    double share = 1.0;

    if (!self->loose)
        return share;
    gather(self, correction, self->now);
    for (int constraint = 0; constraint < self->mortar->count; constraint++)
        share =
            MIN(share, farthest / vec_norm(lanes_to_vec(mortar_jump(self->mortar, constraint, self->now))));
    for (int i = 0; i < self->count; i++)
        if (contacts_pair(self, i) && contacts_pair(self, i)->hangs_on_weak_springs)
            share = MIN(share, pair_longest_step(contacts_pair(self, i), self->now, self->outer_load));
    parallel_min_each(&share, 1);
    return share;
}

void contacts_accept(Contacts *self, const Step *step)
{
    contacts_watch_free_motions(self);
    for (int i = 0; i < self->count; i++)
        if (self->surfaces[i]->type->accept)
            self->surfaces[i]->type->accept(self->surfaces[i], step);
}

void contacts_find_closure(const Contacts *self, Closure *closure)
{
    closure_clear(closure);
    for (int i = 0; i < self->count; i++) {
        const ContactSurface *surface = self->surfaces[i];

        for (int k = 0; surface->type->closed_area && k < surface->constraint_count; k++) {
            const double area = surface->type->closed_area(surface, k);
            int count = 0;
            const MortarSegment *segments =
                mortar_segments(self->mortar, surface->first_constraint + k, &count);

            if (area > 0.0)
                closure_add(closure, segments, count, area, 0.0);
        }
    }
}

void contacts_resume(Contacts *self)
{
    for (int i = 0; i < self->count; i++) {
        Obstacle *obstacle = contacts_obstacle(self, i);

        if (obstacle)
            obstacle->accepted = obstacle->before = obstacle->after;
    }
}

/* Both first make their constraints as for the next step, since tractions are stored along the axes of those.
 */
void contacts_adopt(Contacts *self, Contacts *old)
{
    const Step whole = {.to = 1.0};

    contacts_begin(old, &whole);
    contacts_begin(self, &whole);
    for (int i = 0; i < self->count; i++) {
        ContactSurface *surface = self->surfaces[i];

        if (!surface->type->adopt)
            continue;

        g_autofree int *matches = contact_surface_match_faces(surface, old->surfaces[i]);
        surface->type->adopt(surface, old->surfaces[i], matches);
    }
}
