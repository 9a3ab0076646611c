/* What a contact shows in the results, once a step has been accepted. */
#include "physics/solid/contact/pair.h"

enum {
    OUTPUT_FORCE,
    OUTPUT_AREA = 3,
    OUTPUT_PENETRATION,
    OUTPUT_ENERGY,
};

/* For each face, the areas of the constraints that lie on it: all, and those of each ContactState. */
typedef struct {
    double all, kinds[3];
} Covered;

static void add_constraint_results(const Pair *self, int i, double (*faces)[FACE_RESULT_COUNT],
                                   Covered *covered, double *global_outputs)
{
    const ContactPoint *point = pair_contact_point(self, i);
    const ContactIterate *state = pair_state(self, i);
    const double gap = vec_dot(pair_stretch(self, i, self->base.jumps[i]), point->law.normal);
    int count = 0;
    const MortarSegment *segments =
        mortar_segments(self->base.mortar, self->base.first_constraint + i, &count);

    for (int k = 0; k < count; k++) {
        const int face = segments[k].face;
        const double area = fabs(segments[k].moments[TERM_1]) * point->area;
        Covered *sums = &covered[face - contact_surface_first_face(&self->base)];

        contact_surface_add_force(&self->base, &segments[k], vec_scale(point->area, state->traction),
                                  point->law.normal, faces[face]);
        faces[face][FACE_GAP] += area * gap;
        sums->all += area;
        sums->kinds[state->status.kind] += area;
    }
    for (int j = 0; j < 3; j++)
        global_outputs[OUTPUT_FORCE + j] +=
            (self->side == 0 ? 1.0 : -1.0) * point->area * state->traction.at[j];
    if (state->status.kind != CONTACT_OPEN)
        global_outputs[OUTPUT_AREA] +=
            point->area * face_geometry_stretch(self->base.face_geometry, point->face);
    global_outputs[OUTPUT_PENETRATION] = MAX(global_outputs[OUTPUT_PENETRATION], -gap);
}

/* For a face with nothing opposite: to the obstacle, or to the nearest centre on the other side. */
static double distance_across(const Pair *self, int side, const BoxTree *others, int face)
{
    const FaceGeometry *face_geometry = self->base.face_geometry;
    const Vec3 centre =
        face_geometry_position_now(face_geometry, face, face_geometry->traces->faces[face].centre);
    Vec3 normal;

    if (self->obstacle)
        return obstacle_distance(self->obstacle, self->placed, centre, &normal);

    const int other = *pair_side_faces(self, 1 - side) + box_tree_nearest(others, centre);
    return vec_norm(
        vec_sub(face_geometry_position_now(face_geometry, other, face_geometry->traces->faces[other].centre),
                centre));
}

static ContactState commonest_status(const Covered *covered)
{
    if (!(covered->kinds[CONTACT_OPEN] < 0.5 * covered->all))
        return CONTACT_OPEN;
    return covered->kinds[CONTACT_STICK] >= covered->kinds[CONTACT_SLIP] ? CONTACT_STICK : CONTACT_SLIP;
}

void pair_fill_results(const ContactSurface *base, double (*faces)[FACE_RESULT_COUNT], double *global_outputs)
{
    const Pair *self = (const Pair *)base;
    const int first = contact_surface_first_face(base);
    g_autofree Covered *covered = g_new0(Covered, contact_surface_face_count(base) + 1);

    for (int i = 0; i < base->constraint_count; i++)
        add_constraint_results(self, i, faces, covered, global_outputs);
    global_outputs[OUTPUT_ENERGY] = self->history.friction_work;
    for (int side = 0; side < 2; side++) {
        g_autoptr(BoxTree) others = overlap_centres(base->face_geometry, base->patch + 1 - side);

        for (int face = pair_side_faces(self, side)[0]; face < pair_side_faces(self, side)[1]; face++) {
            const Covered *sums = &covered[face - first];

            faces[face][FACE_GAP] = sums->all > 0.0 ? faces[face][FACE_GAP] / sums->all
                                                    : distance_across(self, side, others, face);
            faces[face][FACE_STATE] = commonest_status(sums);
            faces[face][FACE_SLIP] = self->faces[face - first].slip;
        }
    }
}
