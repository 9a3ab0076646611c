#include "mesh/import/foam_plane.h"

#include "base/position_text.h"
#include "mesh/core/box.h"
#include "mesh/core/elements.h"
#include "mesh/core/limits.h"

#include <glib/gi18n-lib.h>

/* Points are often written with six digits. These pass that round-off, the second once it has been divided
 * by the sine of a wedge's angle. */
#define FLAT_TOLERANCE 1e-4
#define AXIS_TOLERANCE 1e-3
/* A point is on the axis within this share of the largest radius. */
#define AXIS_SHARE 1e-5

/* One side of the layer. */
typedef struct {
    const Mesh *layer;
    const char *type;
    bool *has_face;
    Elements *elements; /* has the place in the plane of each point of the layer */
} Side;

static GArray *faces_of_type(const Mesh *mesh, const char *type)
{
    GArray *faces = integers_new();

    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        if (g_strcmp0(patch->type.name, type) == 0)
            g_array_append_vals(faces, patch->members->data, patch->members->len);
    }
    return faces;
}

static void copy_sets(const GPtrArray *sets, const int *element_of, Elements *elements)
{
    for (guint i = 0; i < sets->len; i++) {
        const MeshSet *set = g_ptr_array_index(sets, i);
        const MeshSet *group = mesh_set_add_like(elements->groups, set);

        for (guint k = 0; k < set->members->len; k++)
            if (element_of[mesh_set_member(set, k)] > 0)
                integers_add(group->members, element_of[mesh_set_member(set, k)] - 1);
    }
}

/* The corners of a face that are flagged, without repeats. */
static int flagged_corners(const Mesh *mesh, int face, const bool *flags, int *corners)
{
    int count = 0;

    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++) {
        const int point = adjacency_row(&mesh->face_points, face)[k];

        if (flags[point] && (count == 0 || (point != corners[count - 1] && point != corners[0])))
            corners[count++] = point;
    }
    return count;
}

/* A polygon for each cell, and a line for each face that reaches across the layer. */
static Mesh *take_side(const Side *side, GPtrArray *warnings, GError **error)
{
    const Mesh *layer = side->layer;
    g_autofree bool *has_point = g_new0(bool, layer->point_count + 1);
    g_autofree int *of_cell = g_new0(int, layer->cell_count + 1); /* elements, counted from 1 */
    g_autofree int *of_face = g_new0(int, layer->face_count + 1);
    g_autoptr(GArray) both_sides = faces_of_type(layer, side->type);
    int polygons = 0, covered = 0;

    for (int face = 0; face < layer->face_count; face++)
        for (int k = 0; side->has_face[face] && k < adjacency_size(&layer->face_points, face); k++)
            has_point[adjacency_row(&layer->face_points, face)[k]] = true;
    for (int face = 0; face < layer->face_count; face++) {
        int corners[LIMIT_FACE_CORNERS];
        const int count = flagged_corners(layer, face, has_point, corners);

        if (side->has_face[face] && count > 2) {
            polygons++;
            covered += !of_cell[layer->owner[face]];
            of_cell[layer->owner[face]] =
                1 + elements_add(side->elements, shape_of_face(count), corners, count, 0);
        } else if (count == 2) {
            of_face[face] = 1 + elements_add(side->elements, SHAPE_LINE, corners, 2, 0);
        }
    }
    if (polygons != layer->cell_count || covered != polygons) {
        text_refuse(error, _("the mesh has \"%s\" patches but is not one cell deep between them"),
                    side->type);
        return NULL;
    }
    /* The far side of a wedge meets this one along the axis. */
    for (guint i = 0; g_str_equal(side->type, "wedge") && i < both_sides->len; i++)
        of_face[integers_of(both_sides)[i]] = 0;
    copy_sets(layer->regions, of_cell, side->elements);
    copy_sets(layer->patches, of_face, side->elements);
    return elements_to_mesh(side->elements, warnings, error);
}

static Box face_box(const Mesh *mesh, int face)
{
    Box box = box_empty();

    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++)
        box_include(&box, mesh->points[adjacency_row(&mesh->face_points, face)[k]]);
    return box;
}

/* The last of the axes that an empty face is normal to, or -1. A 1-D mesh has two such axes. */
static int empty_axis(const Mesh *slab, const GArray *faces)
{
    int found = -1;

    for (guint i = 0; i < faces->len; i++) {
        const Vec3 extent = box_extent(face_box(slab, integers_of(faces)[i]));

        for (int axis = found + 1; axis < 3; axis++)
            if (extent.at[axis] <= FLAT_TOLERANCE * vec_norm(extent))
                found = axis;
    }
    return found;
}

Mesh *foam_flatten_slab(const Mesh *slab, GPtrArray *warnings, GError **error)
{
    g_autoptr(GArray) faces = faces_of_type(slab, "empty");
    g_autoptr(Elements) elements = elements_new();
    g_autofree bool *lower = g_new0(bool, slab->face_count + 1);
    const Box box = box_of_points(slab->points, slab->point_count);
    const int axis = empty_axis(slab, faces);

    if (axis < 0) {
        text_refuse(error, _("the \"empty\" patches are not normal to the x, y or z axis"));
        return NULL;
    }
    for (int face = 0; face < slab->face_count; face++)
        lower[face] = face_box(slab, face).high.at[axis] < 0.5 * (box.low.at[axis] + box.high.at[axis]);
    for (int point = 0; point < slab->point_count; point++)
        elements_add_point(
            elements, vec_add_scaled(slab->points[point], -slab->points[point].at[axis], vec_axis(axis)));
    return take_side(&(Side){slab, "empty", lower, elements}, warnings, error);
}

typedef struct {
    Vec3 area;   /* the sum over its faces */
    Vec3 moment; /* of their sizes about the origin */
    double size;
} Plane;

static Vec3 face_area(const Mesh *mesh, int face)
{
    const int *corners = adjacency_row(&mesh->face_points, face);
    const Vec3 *x = mesh->points;
    Vec3 sum = {0};

    for (int k = 2; k < adjacency_size(&mesh->face_points, face); k++)
        sum = vec_add(
            sum, vec_cross(vec_sub(x[corners[k - 1]], x[corners[0]]), vec_sub(x[corners[k]], x[corners[0]])));
    return vec_scale(0.5, sum);
}

/* Flags the faces of the first plane. */
static void find_planes(const Mesh *wedge, Plane *planes, bool *first)
{
    g_autoptr(GArray) faces = faces_of_type(wedge, "wedge");

    for (guint i = 0; i < faces->len; i++) {
        const int face = integers_of(faces)[i];
        const Vec3 area = face_area(wedge, face);
        const Vec3 centre = mesh_mean_point(wedge, adjacency_row(&wedge->face_points, face),
                                            adjacency_size(&wedge->face_points, face));

        first[face] = vec_dot(area, planes[0].area) >= 0.0;

        Plane *plane = &planes[!first[face]];
        *plane = (Plane){vec_add(plane->area, area), vec_add_scaled(plane->moment, vec_norm(area), centre),
                         plane->size + vec_norm(area)};
    }
}

/* Its largest component is made positive, and those that are round-off zero. */
static Vec3 tidy_direction(Vec3 direction)
{
    int largest = 0;

    for (int axis = 0; axis < 3; axis++) {
        if (fabs(direction.at[axis]) < AXIS_TOLERANCE)
            direction.at[axis] = 0.0;
        if (fabs(direction.at[axis]) > fabs(direction.at[largest]))
            largest = axis;
    }
    return vec_scale(copysign(1.0, direction.at[largest]), vec_unit(direction));
}

Mesh *foam_flatten_wedge(const Mesh *wedge, GPtrArray *warnings, GError **error)
{
    g_autoptr(Elements) elements = elements_new();
    g_autofree bool *first = g_new0(bool, wedge->face_count + 1);
    const double length = vec_norm(box_extent(box_of_points(wedge->points, wedge->point_count)));
    Plane planes[2] = {0};

    find_planes(wedge, planes, first);

    const Vec3 n[2] = {vec_unit(planes[0].area), vec_unit(planes[1].area)};
    const Vec3 line = vec_cross(n[0], n[1]);
    if (!(vec_norm(line) > FLAT_TOLERANCE) ||
        vec_norm(planes[0].area) + vec_norm(planes[1].area) <
            (1.0 - FLAT_TOLERANCE) * (planes[0].size + planes[1].size)) {
        text_refuse(error,
                    _("the \"wedge\" patches are not two planes that meet at an axis at a small angle"));
        return NULL;
    }

    /* The point of both planes that is nearest to the origin. */
    const double d[2] = {vec_dot(n[0], planes[0].moment) / planes[0].size,
                         vec_dot(n[1], planes[1].moment) / planes[1].size};
    Vec3 pivot = vec_scale(1.0 / vec_dot(line, line),
                           vec_cross(vec_sub(vec_scale(d[0], n[1]), vec_scale(d[1], n[0])), line));
    const Vec3 axis = tidy_direction(vec_unit(line));
    const Vec3 radial = vec_unit(vec_scale(-1.0, vec_add(n[0], n[1])));
    double outermost = 0.0;

    for (int point = 0; point < wedge->point_count; point++)
        outermost = fmax(outermost, vec_norm(vec_cross(axis, vec_sub(wedge->points[point], pivot))));
    if (vec_norm(pivot) < AXIS_TOLERANCE * fmin(outermost, length))
        pivot = (Vec3){0};
    for (int point = 0; point < wedge->point_count; point++) {
        const double radius = vec_norm(vec_cross(axis, vec_sub(wedge->points[point], pivot)));

        elements_add_point(elements, vec3(radius < AXIS_SHARE * outermost ? 0.0 : radius,
                                          vec_dot(axis, wedge->points[point]), 0.0));
    }

    Mesh *mesh = take_side(&(Side){wedge, "wedge", first, elements}, warnings, error);
    if (!mesh)
        return NULL;
    mesh->origin.plane = PLANE_AXISYMMETRIC;
    if (axis.y != 1.0 || radial.x < 1.0 - AXIS_TOLERANCE || vec_norm(pivot) > 0.0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("the wedge is read as a 2-D axisymmetric model: in the case and the results "
                              "x is the radius, and y runs along the file's direction %s; totals are for "
                              "the full 360 degrees"),
                            position_text(axis).text));
    return mesh;
}
