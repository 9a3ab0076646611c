#include "discretisation/transfer/overlay.h"

#include "base/parallel.h"
#include "base/position_text.h"
#include "mesh/search/distance.h"

#include <glib/gi18n-lib.h>

struct Overlay {
    const Domain *to;
    Locator *locator;
    int *body;       /* for each body of "to", that of "from" */
    Adjacency skins; /* for each owned cell of "to", the boundary faces of the cells of its zone that share a
                        point with it */
};

/* A point on the rim of a cell or a face is looked for this share of the way to the centre, where it is on
 * one side only. */
static const double inset = 1e-3;

static Query query_from(const Overlay *self, int cell, Vec3 position)
{
    const CellTag *tag = &self->to->cell[cell];

    return (Query){position, position, .diameter = cell_diameter(self->to->mesh, cell), .zone = tag->zone,
                   .body = self->body[tag->body]};
}

static Adjacency list_skins(const Domain *domain)
{
    const Mesh *mesh = domain->mesh;
    const int cells = domain->size.owned_cells;
    Adjacency point_cells = adjacency_transpose(&mesh->cell_points, mesh->point_count);
    g_autofree int *seen_from = g_new0(int, mesh->cell_count + 1); /* counted from 1 */
    GArray *faces = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    int *start = g_new0(int, cells + 1);

    for (int cell = 0; cell < cells; cell++) {
        for (int k = mesh->cell_points.start[cell]; k < mesh->cell_points.start[cell + 1]; k++) {
            const int point = mesh->cell_points.item[k];

            for (int i = point_cells.start[point]; i < point_cells.start[point + 1]; i++) {
                const int other = point_cells.item[i];

                if (seen_from[other] == cell + 1 || domain->cell[other].zone != domain->cell[cell].zone)
                    continue;
                seen_from[other] = cell + 1;
                for (int j = mesh->cell_faces.start[other]; j < mesh->cell_faces.start[other + 1]; j++)
                    if (mesh->neighbour[mesh->cell_faces.item[j]] == MESH_OUTSIDE)
                        g_array_append_val(faces, mesh->cell_faces.item[j]);
            }
        }
        start[cell + 1] = (int)faces->len;
    }
    adjacency_clear(&point_cells);
    return (Adjacency){cells, start, (int *)g_array_free(faces, FALSE)};
}

/* Each body takes the one in which most of its volume lies: bodies in contact overlap a little. A vote on
 * each bit of the number finds that majority without a table of all pairs. */
static void match_bodies(Overlay *self, const Domain *from)
{
    const Domain *to = self->to;
    const int cells = to->size.owned_cells;
    const int bits = (int)g_bit_storage(from->size.body_count - 1);
    g_autofree Query *queries = g_new0(Query, cells + 1);
    g_autofree double *bodies = g_new0(double, cells + 1);
    g_autofree double *votes = g_new0(double, (gsize)bits * to->size.body_count);

    for (int cell = 0; cell < cells; cell++) {
        queries[cell] = query_from(self, cell, to->geometry->cell_centre[cell]);
        queries[cell].body = -1;
    }

    g_autoptr(Location) location = locator_find(self->locator, queries, cells);
    g_autofree double *at_hits = g_new0(double, location->hit_count + 1);
    for (int i = 0; i < location->hit_count; i++)
        at_hits[i] = from->cell[location->hits[i].cell].body;
    location_fetch(location, at_hits, 1, bodies);
    for (int cell = 0; cell < cells; cell++)
        for (int bit = 0; location->found[cell] && bit < bits; bit++)
            votes[to->cell[cell].body * bits + bit] +=
                ((int)bodies[cell] >> bit & 1 ? 1.0 : -1.0) * to->geometry->cell_volume[cell];
    parallel_sum_each(votes, bits * to->size.body_count);
    for (int body = 0; body < to->size.body_count; body++)
        for (int bit = 0; bit < bits; bit++)
            self->body[body] |= (votes[body * bits + bit] > 0.0) << bit;
}

Overlay *overlay_new(const Domain *from, const Domain *to, GError **error)
{
    if (from->mesh->dimension != to->mesh->dimension || from->size.body_count != to->size.body_count) {
        g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_INPUT,
                    _("the two meshes are not of the same body: one is %d-D with %d connected parts, the "
                      "other %d-D with %d"),
                    from->mesh->dimension, from->size.body_count, to->mesh->dimension, to->size.body_count);
        return NULL;
    }

    Overlay *self = g_new(Overlay, 1);
    *self = (Overlay){to, locator_new(from), g_new0(int, to->size.body_count), list_skins(to)};
    if (to->size.body_count > 1)
        match_bodies(self, from);
    return self;
}

void overlay_free(Overlay *self)
{
    locator_free(self->locator);
    adjacency_clear(&self->skins);
    g_free(self->body);
    g_free(self);
}

static Location *find_all(const Overlay *self, const Query *queries, int count, GError **error)
{
    g_autoptr(Location) location = locator_find(self->locator, queries, count);
    int lost = 0;

    while (lost < count && location->found[lost])
        lost++;
    if (lost < count)
        g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_INPUT,
                    _("the two meshes are not of the same body: only one has this part and material at %s m"),
                    position_text(queries[lost].position).text);
    return parallel_agree(lost == count, error) ? g_steal_pointer(&location) : NULL;
}

/* Turns a query for a point of a cell into one for its foot on the boundary. Returns the face, or -1 for a
 * cell that is far from that. At the tip of a crack both sides are near, and the cell's own is the one that
 * it lies behind. */
static int drop_to_skin(const Overlay *self, int cell, Query *query)
{
    const Geometry *geometry = self->to->geometry;
    const Vec3 point = query->sought;
    double least = INFINITY;
    int nearest = -1;

    for (int k = self->skins.start[cell]; k < self->skins.start[cell + 1]; k++) {
        const int face = self->skins.item[k];
        const Vec3 foot = face_nearest_point(self->to->mesh, geometry, face, point);

        if (vec_distance(foot, point) < least &&
            vec_dot(vec_sub(geometry->face_centre[face], geometry->cell_centre[cell]),
                    geometry->face_area[face]) > 0.0) {
            least = vec_distance(foot, point);
            nearest = face;
            query->position = query->sought = foot;
            query->facing = vec_unit(geometry->face_area[face]);
        }
    }
    return nearest;
}

/* How far a face's cell reaches behind it, m. */
static double thickness_behind(const Domain *domain, int face)
{
    const Mesh *mesh = domain->mesh;
    const Vec3 normal = vec_unit(domain->geometry->face_area[face]);
    double thickness = 0.0;

    for (int k = 0; k < adjacency_size(&mesh->cell_points, mesh->owner[face]); k++) {
        const Vec3 corner = mesh->points[adjacency_row(&mesh->cell_points, mesh->owner[face])[k]];

        thickness = MAX(thickness, vec_dot(vec_sub(domain->geometry->face_centre[face], corner), normal));
    }
    return thickness;
}

/* For each query, from its position to the nearest point that was found; not a number if none was. */
static Vec3 *find_steps(const Overlay *self, const GArray *queries)
{
    g_autoptr(Location) location =
        locator_find(self->locator, (const Query *)queries->data, (int)queries->len);
    g_autofree Vec3 *at_hits = g_new0(Vec3, location->hit_count + 1);
    Vec3 *steps = g_new0(Vec3, queries->len + 1);

    for (guint i = 0; i < queries->len; i++)
        steps[i].x = NAN;
    for (int i = 0; i < location->hit_count; i++)
        at_hits[i] = vec_sub(location->hits[i].nearest, location->hits[i].position);
    location_fetch(location, at_hits, 3, steps);
    return steps;
}

/* These feet stand out of the other mesh's boundary by more than the two layers of cells that follow it. At a
 * free surface that does no harm, but at a crack they lie in the same body's other side, as will the next
 * layer. */
static bool check_protrusions(const Overlay *self, const GArray *feet, GError **error)
{
    g_autofree Vec3 *steps = find_steps(self, feet);
    guint i = 0;

    while (i < feet->len && vec_norm(steps[i]) != 0.0)
        i++;
    if (i < feet->len)
        g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_INPUT,
                    _("the two meshes of the crack at %s m lie several cells apart, so its sides cannot be "
                      "told apart; change the cell size there in smaller steps"),
                    position_text(g_array_index(feet, Query, i).position).text);
    return parallel_agree(i == feet->len, error);
}

/* Two meshes of a curved cut cross each other, so a point near it may lie in the other side's cell. It is
 * therefore moved along with the boundary: by the step from its foot to the nearest face of the other mesh
 * that faces the same way. */
static bool follow_boundary(const Overlay *self, const int *cells, Query *queries, int count, GError **error)
{
    g_autoptr(GArray) feet = g_array_new(FALSE, FALSE, sizeof(Query));
    g_autoptr(GArray) protruding = g_array_new(FALSE, FALSE, sizeof(Query));
    g_autofree int *faces = g_new0(int, count + 1);

    for (int i = 0; i < count; i++) {
        Query foot = queries[i];

        faces[i] = drop_to_skin(self, cells[i], &foot);
        if (faces[i] >= 0)
            g_array_append_val(feet, foot);
    }

    g_autofree Vec3 *steps = find_steps(self, feet);
    for (int i = 0, k = 0; i < count; i++) {
        if (faces[i] < 0)
            continue;

        const Query *foot = &g_array_index(feet, Query, k);
        const Vec3 step = steps[k++];
        if (isnan(step.x))
            continue;
        queries[i].sought = vec_add(queries[i].sought, step);
        if (-vec_dot(step, foot->facing) > 2.0 * thickness_behind(self->to, faces[i]))
            g_array_append_vals(protruding, (Query[]){query_from(self, cells[i], foot->position)}, 1);
    }
    return check_protrusions(self, protruding, error);
}

Location *overlay_locate(const Overlay *self, const Vec3 *positions, const int *cells, int count,
                         GError **error)
{
    const Geometry *geometry = self->to->geometry;
    g_autofree Query *queries = g_new0(Query, count + 1);

    for (int i = 0; i < count; i++) {
        /* An integration point may lie outside its cell. */
        const Vec3 inside = cell_nearest_point(self->to->mesh, geometry, cells[i], positions[i]);

        queries[i] = query_from(self, cells[i], positions[i]);
        queries[i].sought = vec_add_scaled(inside, inset, vec_sub(geometry->cell_centre[cells[i]], inside));
    }
    return follow_boundary(self, cells, queries, count, error) ? find_all(self, queries, count, error) : NULL;
}

Location *overlay_locate_on_faces(const Overlay *self, const Vec3 *positions, const int *faces, int count,
                                  GError **error)
{
    const Geometry *geometry = self->to->geometry;
    g_autofree Query *queries = g_new0(Query, count + 1);

    for (int i = 0; i < count; i++) {
        queries[i] = query_from(self, self->to->mesh->owner[faces[i]], positions[i]);
        queries[i].sought =
            vec_add_scaled(positions[i], inset, vec_sub(geometry->face_centre[faces[i]], positions[i]));
        queries[i].facing = vec_unit(geometry->face_area[faces[i]]);
    }
    return find_all(self, queries, count, error);
}
