#include "physics/couplings/fluid_solid/boundary_search.h"

#include "mesh/search/distance.h"

static Vec3 face_normal(const BoundarySearch *self, int face)
{
    return vec_unit(self->geometry->face_area[face]);
}

/* A facet of width h, at an angle a to the next, lies h a / 8 from the curve that it stands for; twice that
 * is allowed. A sharper bend is an edge. */
static void measure_face(const BoundarySearch *self, const Adjacency *point_faces, SearchFace *entry)
{
    const double edge = 0.9;      /* rad */
    const double rounding = 0.01; /* of the width, for coordinates that were rounded */
    const Mesh *mesh = self->mesh;
    Box box = box_empty();
    double bend = 0.0;

    for (int k = 0; k < adjacency_size(&mesh->face_points, entry->face); k++) {
        const int point = adjacency_row(&mesh->face_points, entry->face)[k];

        box_include(&box, mesh->points[point]);
        for (int i = 0; i < adjacency_size(point_faces, point); i++) {
            const int other = adjacency_row(point_faces, point)[i];
            const double angle =
                mesh->neighbour[other] == MESH_OUTSIDE
                    ? acos(
                          CLAMP(vec_dot(face_normal(self, entry->face), face_normal(self, other)), -1.0, 1.0))
                    : 0.0;

            bend = angle < edge ? MAX(bend, angle) : bend;
        }
    }
    entry->gap_tolerance = (rounding + 0.25 * bend) * vec_norm(box_extent(box));

    const Vec3 margin = vec3(entry->gap_tolerance, entry->gap_tolerance, entry->gap_tolerance);
    entry->box = (Box){vec_sub(box.low, margin), vec_add(box.high, margin)};
}

static int compare_along(gconstpointer a, gconstpointer b, gpointer axis)
{
    const double first = ((const SearchFace *)a)->box.low.at[*(int *)axis];
    const double second = ((const SearchFace *)b)->box.low.at[*(int *)axis];

    return (first > second) - (first < second);
}

static void build_tree(SearchFace *faces, int count)
{
    Box bounds = box_empty();
    int axis = 0;

    if (count == 0)
        return;
    for (int i = 0; i < count; i++) {
        box_include(&bounds, faces[i].box.low);
        box_include(&bounds, faces[i].box.high);
    }
    for (int i = 1; i < 3; i++)
        axis = box_extent(bounds).at[i] > box_extent(bounds).at[axis] ? i : axis;
    g_qsort_with_data(faces, count, sizeof(SearchFace), compare_along, &axis);
    faces[count / 2].subtree = bounds;
    build_tree(faces, count / 2);
    build_tree(faces + count / 2 + 1, count - count / 2 - 1);
}

BoundarySearch *boundary_search_new(const Mesh *mesh)
{
    Adjacency point_faces = adjacency_transpose(&mesh->face_points, mesh->point_count);
    GArray *faces = g_array_new(FALSE, FALSE, sizeof(SearchFace));
    BoundarySearch *self = g_new(BoundarySearch, 1);

    *self = (BoundarySearch){mesh, geometry_new(mesh)};
    for (int face = 0; face < mesh->face_count; face++) {
        SearchFace entry = {face};

        if (mesh->neighbour[face] != MESH_OUTSIDE)
            continue;
        measure_face(self, &point_faces, &entry);
        g_array_append_val(faces, entry);
    }
    adjacency_clear(&point_faces);
    self->count = (int)faces->len;
    self->faces = (SearchFace *)g_array_free(faces, FALSE);
    build_tree(self->faces, self->count);
    return self;
}

void boundary_search_free(BoundarySearch *self)
{
    geometry_free(self->geometry);
    g_free(self->faces);
    g_free(self);
}

static bool boxes_meet(const Box *a, const Box *b)
{
    for (int i = 0; i < 3; i++)
        if (a->low.at[i] > b->high.at[i] || b->low.at[i] > a->high.at[i])
            return false;
    return true;
}

static void search(SearchFace *faces, int count, const Box *box, GPtrArray *found)
{
    if (count == 0 || !boxes_meet(&faces[count / 2].subtree, box))
        return;
    if (boxes_meet(&faces[count / 2].box, box))
        g_ptr_array_add(found, &faces[count / 2]);
    search(faces, count / 2, box, found);
    search(faces + count / 2 + 1, count - count / 2 - 1, box, found);
}

void boundary_search_find(const BoundarySearch *self, Box box, GPtrArray *found)
{
    g_ptr_array_set_size(found, 0);
    search(self->faces, self->count, &box, found);
}

static Vec3 corner(const BoundarySearch *self, int face, int k)
{
    const Adjacency *corners = &self->mesh->face_points;

    return self->mesh->points[adjacency_row(corners, face)[k % adjacency_size(corners, face)]];
}

/* While it is summed, the centre is the first moment. */
static void add_piece(CommonArea *sum, double area, Vec3 centre)
{
    sum->area += area;
    sum->centre = vec_add_scaled(sum->centre, area, centre);
}

static void overlap_edges(const BoundarySearch *first, int a, const BoundarySearch *second, int b,
                          bool revolved, CommonArea *sum)
{
    const Vec3 origin = corner(first, a, 0);
    const Vec3 along = vec_sub(corner(first, a, 1), origin);
    const double from =
        MAX(vec_dot(vec_sub(corner(second, b, 1), origin), along) / vec_dot(along, along), 0.0);
    const double to = MIN(vec_dot(vec_sub(corner(second, b, 0), origin), along) / vec_dot(along, along), 1.0);

    for (int q = 0; from < to && q < 2; q++) {
        const double gauss = 0.5 + (q - 0.5) / sqrt(3.0);
        const Vec3 place = vec_add_scaled(origin, from + gauss * (to - from), along);

        add_piece(sum, 0.5 * (to - from) * vec_norm(along) * (revolved ? place.x : 1.0), place);
    }
}

/* A triangle that three planes have cut has at most six corners; rounding may add some. */
typedef struct {
    int count;
    Vec3 at[12];
} Polygon;

/* One of those between the face's edges and its centre. */
static Polygon triangle_of(const BoundarySearch *self, int face, int k)
{
    return (Polygon){3,
                     {self->geometry->face_centre[face], corner(self, face, k), corner(self, face, k + 1)}};
}

/* The step of Sutherland and Hodgman (1974): the part on the inward side of a plane. */
static Polygon clip(const Polygon *polygon, Vec3 origin, Vec3 inward)
{
    Polygon kept = {0};

    for (int k = 0; k < polygon->count && kept.count + 2 <= (int)G_N_ELEMENTS(kept.at); k++) {
        const Vec3 here = polygon->at[k];
        const Vec3 next = polygon->at[(k + 1) % polygon->count];
        const double depth = vec_dot(vec_sub(here, origin), inward);
        const double next_depth = vec_dot(vec_sub(next, origin), inward);

        if (depth >= 0.0)
            kept.at[kept.count++] = here;
        if ((depth >= 0.0) != (next_depth >= 0.0))
            kept.at[kept.count++] = vec_add_scaled(here, depth / (depth - next_depth), vec_sub(next, here));
    }
    return kept;
}

static void overlap_triangles(const Polygon *window, Polygon polygon, CommonArea *sum)
{
    const Vec3 *w = window->at;
    const Vec3 normal = vec_unit(vec_cross(vec_sub(w[1], w[0]), vec_sub(w[2], w[0])));

    for (int k = 0; k < 3; k++)
        polygon.at[k] = vec_add_scaled(polygon.at[k], -vec_dot(vec_sub(polygon.at[k], w[0]), normal), normal);
    for (int k = 0; k < 3; k++)
        polygon = clip(&polygon, w[k], vec_cross(normal, vec_sub(w[(k + 1) % 3], w[k])));

    const Vec3 *p = polygon.at;
    for (int k = 2; k < polygon.count; k++)
        add_piece(sum, 0.5 * vec_norm(vec_cross(vec_sub(p[k - 1], p[0]), vec_sub(p[k], p[0]))),
                  vec_scale(1.0 / 3.0, vec_add(p[0], vec_add(p[k - 1], p[k]))));
}

CommonArea boundary_search_overlap(const BoundarySearch *first, const SearchFace *a,
                                   const BoundarySearch *second, const SearchFace *b, bool revolved)
{
    CommonArea sum = {0};

    if (vec_dot(face_normal(first, a->face), face_normal(second, b->face)) > -0.5)
        return sum;
    if (first->mesh->dimension == 2)
        overlap_edges(first, a->face, second, b->face, revolved, &sum);
    for (int i = 0; first->mesh->dimension == 3 && i < adjacency_size(&first->mesh->face_points, a->face);
         i++) {
        const Polygon window = triangle_of(first, a->face, i);

        for (int k = 0; k < adjacency_size(&second->mesh->face_points, b->face); k++)
            overlap_triangles(&window, triangle_of(second, b->face, k), &sum);
    }
    if (!(sum.area > 0.0))
        return (CommonArea){0};
    sum.centre = vec_scale(1.0 / sum.area, sum.centre);

    const Vec3 opposite = face_nearest_point(second->mesh, second->geometry, b->face, sum.centre);
    return vec_distance(sum.centre, opposite) <= a->gap_tolerance + b->gap_tolerance ? sum : (CommonArea){0};
}
