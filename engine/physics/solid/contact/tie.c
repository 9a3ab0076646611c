#include "physics/solid/contact/tie.h"

typedef struct {
    ContactSurface base;
    int side; /* the one whose faces have the constraints */
    double penalty_ratio;
    Closure *closure;
    Vec3 *normals; /* of each link's own face */
} Tie;

static void tie_free(ContactSurface *base)
{
    closure_free(((Tie *)base)->closure);
    g_free(((Tie *)base)->normals);
    g_free(base);
}

/* Of the cells on either side, N/m. */
static double cells_stiffness(const Tie *self, int i)
{
    return closure_link(self->closure, i)->area / closure_link(self->closure, i)->compliance;
}

static double stiffness_of(const Tie *self, int i)
{
    return self->penalty_ratio * cells_stiffness(self, i);
}

static void tie_join(ContactSurface *base)
{
    const Tie *self = (const Tie *)base;

    for (int i = 0; i < (int)self->closure->links->len; i++) {
        const MortarSegment *segments = closure_segments(self->closure, i);

        self->normals[i] = face_geometry_normal(base->face_geometry, segments->face,
                                                base->face_geometry->traces->faces[segments->face].centre);
        mortar_add(base->mortar, segments, closure_link(self->closure, i)->segment_count);
    }
}

static void tie_respond(const ContactSurface *base, Lanes *jumps)
{
    for (int i = 0; i < base->constraint_count; i++)
        jumps[i] *= stiffness_of((const Tie *)base, i);
}

static void tie_linearise(ContactSurface *base, WeakSpring weak_spring G_GNUC_UNUSED,
                          bool at_rest G_GNUC_UNUSED)
{
    const Tie *self = (const Tie *)base;

    for (int i = 0; i < base->constraint_count; i++) {
        PenaltySpring *spring = mortar_spring(base->mortar, base->first_constraint + i);

        *spring = (PenaltySpring){.axis = {vec_axis(0), vec_axis(1), vec_axis(2)},
                                  .of_cells = cells_stiffness(self, i)};
        for (int k = 0; k < 3; k++)
            spring_stiffen(spring, k, stiffness_of(self, i));
    }
}

static void tie_fill_results(const ContactSurface *base, double (*faces)[FACE_RESULT_COUNT],
                             double *global_outputs)
{
    const Tie *self = (const Tie *)base;

    for (int i = 0; i < base->constraint_count; i++) {
        const Vec3 force = vec_scale(stiffness_of(self, i), lanes_to_vec(base->jumps[i]));

        for (int k = 0; k < closure_link(self->closure, i)->segment_count; k++) {
            const MortarSegment *segment = &closure_segments(self->closure, i)[k];

            contact_surface_add_force(base, segment, force, self->normals[i], faces[segment->face]);
            faces[segment->face][FACE_STATE] = 1.0;
        }
        for (int j = 0; j < 3; j++)
            global_outputs[j] += (self->side == 0 ? 1.0 : -1.0) * force.at[j];
        global_outputs[3] +=
            closure_link(self->closure, i)->area *
            face_geometry_stretch(base->face_geometry, closure_segments(self->closure, i)->face);
    }
}

static ContactSurface *tie_new(const ContactSurface *base, GError **error)
{
    Tie *self = g_new(Tie, 1);

    *self = (Tie){*base, .penalty_ratio = PENALTY_RATIO * section_number(base->section, "stiffness-factor"),
                  .closure = closure_new()};
    self->base.type = &tie_type;
    self->base.symmetric = true;
    self->side = closure_add_bonded(self->closure, base->face_geometry, base->solid->model->problem,
                                    base->patch / 2, error);
    self->normals = g_new0(Vec3, self->closure->links->len + 1);
    if (self->side >= 0)
        return &self->base;
    tie_free(&self->base);
    return NULL;
}

const ContactSurfaceType tie_type = {
    .kind = "contact",
    .global_outputs =
        (const char *const[]){"contact-force-x", "contact-force-y", "contact-force-z", "contact-area", NULL},
    .create = tie_new,
    .free = tie_free,
    .join = tie_join,
    .respond = tie_respond,
    .linearise = tie_linearise,
    .fill_results = tie_fill_results,
};
