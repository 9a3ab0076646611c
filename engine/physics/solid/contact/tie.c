#include "physics/solid/contact/tie.h"

#include "discretisation/mortar/overlap.h"
#include "model/cuts.h"

#include <glib/gi18n.h>

typedef struct {
    int first_piece, piece_count;
    double area;
    double of_cells; /* Pa/m */
    Vec3 normal;
} TiePoint;

typedef struct {
    ContactSurface base;
    int side; /* the one whose faces have the constraints */
    double penalty_ratio;
    GArray *points, *segments;
} Tie;

static void tie_free(ContactSurface *base)
{
    g_array_unref(((Tie *)base)->points);
    g_array_unref(((Tie *)base)->segments);
    g_free(base);
}

static TiePoint *tie_point_at(const Tie *self, int i)
{
    return &g_array_index(self->points, TiePoint, i);
}

static const MortarSegment *pieces_of(const Tie *self, int i)
{
    return &g_array_index(self->segments, MortarSegment, tie_point_at(self, i)->first_piece);
}

static double stiffness_of(const Tie *self, int i)
{
    return self->penalty_ratio * tie_point_at(self, i)->of_cells * tie_point_at(self, i)->area;
}

static void tie_join(ContactSurface *base)
{
    const Tie *self = (const Tie *)base;

    for (int i = 0; i < (int)self->points->len; i++) {
        const int face = pieces_of(self, i)->face;

        tie_point_at(self, i)->normal =
            face_geometry_normal(base->face_geometry, face, base->face_geometry->traces->faces[face].centre);
        mortar_add(base->mortar, pieces_of(self, i), tie_point_at(self, i)->piece_count);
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
                                  .of_cells = tie_point_at(self, i)->area * tie_point_at(self, i)->of_cells};
        for (int k = 0; k < 3; k++)
            spring_stiffen(spring, k, stiffness_of(self, i));
    }
}

static void tie_show(const ContactSurface *base, double (*faces)[SHOWN_COUNT], double *global_outputs)
{
    const Tie *self = (const Tie *)base;

    for (int i = 0; i < base->constraint_count; i++) {
        const Vec3 force = vec_scale(stiffness_of(self, i), lanes_to_vec(base->jumps[i]));

        for (int k = 0; k < tie_point_at(self, i)->piece_count; k++) {
            const MortarSegment *piece = &pieces_of(self, i)[k];

            contact_surface_show_force(base, piece, force, tie_point_at(self, i)->normal, faces[piece->face]);
            faces[piece->face][SHOWN_STATE] = 1.0;
        }
        for (int j = 0; j < 3; j++)
            global_outputs[j] += (self->side == 0 ? 1.0 : -1.0) * force.at[j];
        global_outputs[3] += tie_point_at(self, i)->area *
                             face_geometry_stretch(base->face_geometry, pieces_of(self, i)->face);
    }
}

static Tie *tie_side(const ContactSurface *base, int side)
{
    const double reach = 0.1; /* of the larger face */
    const Traces *traces = base->face_geometry->traces;
    g_autoptr(OverlapSearch) search = overlap_search_new(base->face_geometry, base->patch + 1 - side);
    Tie *self = g_new(Tie, 1);

    *self =
        (Tie){*base, side, PENALTY_RATIO * section_number(base->section, "stiffness-factor"),
              g_array_new(FALSE, FALSE, sizeof(TiePoint)), g_array_new(FALSE, FALSE, sizeof(MortarSegment))};
    self->base.type = &tie_type;
    self->base.symmetric = true;
    for (int face = traces->patch_start[base->patch + side];
         face < traces->patch_start[base->patch + side + 1]; face++) {
        const Overlap overlap = overlap_find(search, face, traces_face_size(traces, face));

        if (fabs(overlap.offset) < reach * MAX(traces_face_size(traces, face), overlap.facing_size) &&
            overlap.area > 0.0) {
            const TiePoint tie_point = {(int)self->segments->len, (int)overlap.segments->len, overlap.area,
                                        1.0 / overlap.compliance};

            g_array_append_val(self->points, tie_point);
            g_array_append_vals(self->segments, overlap.segments->data, overlap.segments->len);
        }
    }
    return self;
}

static ContactSurface *tie_new(const ContactSurface *base, GError **error)
{
    Tie *sides[2] = {tie_side(base, 0), tie_side(base, 1)};
    const int finer = sides[0]->points->len != sides[1]->points->len
                          ? sides[1]->points->len > sides[0]->points->len
                          : contact_surface_leading_side(base);

    tie_free(&sides[1 - finer]->base);
    if (sides[finer]->points->len > 0)
        return &sides[finer]->base;

    g_autofree char *names = cuts_patches_text(base->section);
    section_set_error(base->section, cuts_key(base->section), error,
                      _("%s do not touch, so there is nothing to bond"), names);
    tie_free(&sides[finer]->base);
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
    .show = tie_show,
};
