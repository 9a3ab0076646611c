/* The history of contacts and cracks, from another mesh. Every rank holds all their faces, so the search is
 * not distributed. */
#include "discretisation/transfer/location.h"
#include "mesh/search/distance.h"
#include "physics/solid/contact/pair.h"

/* A run of the traces' faces, as they were made or as they now stand. */
typedef struct {
    int first, count;
    Vec3 *centres, *normals;
    double largest; /* face, m */
    BoxTree *tree;
} FaceSearch;

static FaceSearch face_search_new(const FaceGeometry *geometry, int first, int count, bool now)
{
    FaceSearch self = {first, count, g_new0(Vec3, count + 1), g_new0(Vec3, count + 1)};
    g_autofree Box *boxes = g_new0(Box, count + 1);

    for (int i = 0; i < count; i++) {
        const TraceFace *face = &geometry->traces->faces[first + i];

        self.centres[i] = now ? face_geometry_position_now(geometry, first + i, face->centre) : face->centre;
        self.normals[i] = vec_unit(now ? face_geometry_area_now(geometry, first + i) : face->area);
        self.largest = MAX(self.largest, traces_face_size(geometry->traces, first + i));
        boxes[i] = (Box){self.centres[i], self.centres[i]};
    }
    self.tree = box_tree_new(boxes, count);
    return self;
}

static void face_search_clear(FaceSearch *self)
{
    g_free(self->centres);
    g_free(self->normals);
    box_tree_free(self->tree);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FaceSearch, face_search_clear)

/* The nearest face that looks the same way, which tells the two sides of a cut apart; or -1 if none is near.
 */
static int face_search_find(const FaceSearch *self, Vec3 position, Vec3 normal)
{
    const int nearest = box_tree_nearest(self->tree, position);

    if (vec_dot(self->normals[nearest], normal) > FACETS_AGREE)
        return self->first + nearest;

    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(int));
    double least = INFINITY;
    int best = -1;
    box_tree_along(
        self->tree,
        (Beam){.origin = position, .radius = vec_distance(self->centres[nearest], position) + self->largest},
        found);
    for (guint k = 0; k < found->len; k++) {
        const int i = g_array_index(found, int, k);

        if (vec_dot(self->normals[i], normal) > FACETS_AGREE &&
            vec_distance(self->centres[i], position) < least) {
            least = vec_distance(self->centres[i], position);
            best = self->first + i;
        }
    }
    return best;
}

/* For each face of both sides, that of the old surface which it lies on, or -1. */
int *contact_surface_match_faces(const ContactSurface *self, const ContactSurface *old)
{
    const TraceFace *faces = self->face_geometry->traces->faces + contact_surface_first_face(self);
    g_auto(FaceSearch) search = face_search_new(old->face_geometry, contact_surface_first_face(old),
                                                contact_surface_face_count(old), false);
    int *matches = g_new0(int, contact_surface_face_count(self) + 1);

    for (int i = 0; i < contact_surface_face_count(self); i++)
        matches[i] = face_search_find(&search, faces[i].centre, vec_unit(faces[i].area));
    return matches;
}

/* The constraints are on the finer side, which may now be the other one. Then a face takes the reverse of the
 * traction on the old face that it now touches. */
void pair_adopt(ContactSurface *base, const ContactSurface *old_base, const int *matches)
{
    Pair *self = (Pair *)base;
    const Pair *old = (const Pair *)old_base;
    const FaceGeometry *geometry = old_base->face_geometry;
    const int first = contact_surface_first_face(base), old_first = contact_surface_first_face(old_base);
    const int *constrained = pair_side_faces(old, old->side);
    g_auto(FaceSearch) opposite =
        face_search_new(geometry, constrained[0], constrained[1] - constrained[0], true);

    for (int i = 0; i < contact_surface_face_count(base); i++)
        self->faces[i].slip = matches[i] >= 0 ? old->faces[matches[i] - old_first].slip : 0.0;
    for (int i = 0; i < base->constraint_count; i++) {
        const ContactPoint *point = pair_contact_point(self, i);
        const Vec3 centre = base->face_geometry->traces->faces[point->face].centre;
        const int match = matches[point->face - first];
        const bool reversed = match >= 0 && (match < constrained[0] || match >= constrained[1]);
        const int source =
            reversed ? face_search_find(&opposite, face_geometry_position_now(geometry, match, centre),
                                        vec_scale(-1.0, vec_unit(face_geometry_area_now(geometry, match))))
                     : match;

        if (source < 0)
            continue;

        /* Tractions are for each unit of undeformed area. */
        const double factor =
            reversed ? -face_geometry_stretch(geometry, match) / face_geometry_stretch(geometry, source)
                     : 1.0;
        FaceHistory *history = &self->faces[point->face - first];
        history->kind = old->faces[source - old_first].kind;
        history->sideways = old->faces[source - old_first].sideways;
        for (int k = 0; history->kind != CONTACT_OPEN && k < 3; k++)
            history->traction[k] = factor * vec_dot(old->states[source - old_first].traction, point->axis[k]);
    }
    self->steps_in_touch = old->steps_in_touch;
}
