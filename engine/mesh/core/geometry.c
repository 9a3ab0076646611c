#include "mesh/core/geometry.h"

#define GAUSS_OFFSET 0.28867513459481288 /* 1 / (2 sqrt 3), on an interval of length 1 */

/* A triangle or bilinear quadrilateral of a face, or in 2-D the edge. */
typedef struct {
    int size;
    int corner[4]; /* places in the face's list of corners; FAN_HUB is their mean */
} Facet;

/* A point of a facet's rule, with the values of the facet's shape functions there. */
typedef struct {
    FacePoint point;
    double shape[4];
} FacetPoint;

enum {
    FAN_HUB = -1,
    FACET_RULE_LIMIT = 6,
};

static int facet_count(int corners)
{
    return corners <= 4 ? 1 : (corners + 1) / 2;
}

static Facet facet_of(int corners, int index)
{
    const int first = 2 * index;

    if (corners <= 4)
        return (Facet){corners, {0, 1, 2, 3}};
    if (first + 1 == corners)
        return (Facet){3, {FAN_HUB, first, 0}};
    return (Facet){4, {FAN_HUB, first, first + 1, (first + 2) % corners}};
}

static int edge_rule(const Vec3 *x, FacetPoint *rule)
{
    const Vec3 along = vec_sub(x[1], x[0]);

    for (int q = 0; q < 2; q++) {
        const double s = q ? 0.5 + GAUSS_OFFSET : 0.5 - GAUSS_OFFSET;

        rule[q] = (FacetPoint){{.area = vec3(0.5 * along.y, -0.5 * along.x, 0.0)}, {1.0 - s, s}};
    }
    return 2;
}

/* The symmetric six-point rule of degree 4. */
static int triangle_rule(const Vec3 *x, FacetPoint *rule)
{
    static const double coordinate[2] = {0.44594849091596489, 0.091576213509770743};
    static const double weight[2] = {0.22338158967801147, 0.10995174365532187};
    const Vec3 area = vec_scale(0.5, vec_cross(vec_sub(x[1], x[0]), vec_sub(x[2], x[0])));

    for (int q = 0; q < 6; q++) {
        const double a = coordinate[q / 3];

        rule[q] = (FacetPoint){{.area = vec_scale(weight[q / 3], area)}, {a, a, a}};
        rule[q].shape[q % 3] = 1.0 - 2.0 * a;
    }
    return 6;
}

static int quadrilateral_rule(const Vec3 *x, FacetPoint *rule)
{
    for (int q = 0; q < 4; q++) {
        const double s = q & 1 ? 0.5 + GAUSS_OFFSET : 0.5 - GAUSS_OFFSET;
        const double t = q & 2 ? 0.5 + GAUSS_OFFSET : 0.5 - GAUSS_OFFSET;
        const Vec3 along_s = vec_add_scaled(vec_scale(1.0 - t, vec_sub(x[1], x[0])), t, vec_sub(x[2], x[3]));
        const Vec3 along_t = vec_add_scaled(vec_scale(1.0 - s, vec_sub(x[3], x[0])), s, vec_sub(x[2], x[1]));

        rule[q] = (FacetPoint){{.area = vec_scale(0.25, vec_cross(along_s, along_t))},
                               {(1.0 - s) * (1.0 - t), s * (1.0 - t), s * t, (1.0 - s) * t}};
    }
    return 4;
}

static Vec3 mean_point(const Mesh *mesh, const Adjacency *rows, int row)
{
    return mesh_mean_point(mesh, adjacency_row(rows, row), adjacency_size(rows, row));
}

static int facet_rule(const Mesh *mesh, int face, Facet facet, FacetPoint *rule)
{
    const int *corners = adjacency_row(&mesh->face_points, face);
    Vec3 x[4] = {0};

    for (int k = 0; k < facet.size; k++)
        x[k] = facet.corner[k] == FAN_HUB ? mean_point(mesh, &mesh->face_points, face)
                                          : mesh->points[corners[facet.corner[k]]];

    const int count = facet.size == 2   ? edge_rule(x, rule)
                      : facet.size == 3 ? triangle_rule(x, rule)
                                        : quadrilateral_rule(x, rule);
    for (int q = 0; q < count; q++) {
        /* Offsets from one corner keep a coordinate exact where all the corners share it. */
        rule[q].point.position = x[0];
        for (int k = 1; k < facet.size; k++)
            rule[q].point.position =
                vec_add_scaled(rule[q].point.position, rule[q].shape[k], vec_sub(x[k], x[0]));
    }
    return count;
}

int face_rule_size(const Mesh *mesh, int face)
{
    const int corners = adjacency_size(&mesh->face_points, face);

    if (corners <= 4)
        return corners == 3 ? 6 : corners;
    return 4 * (corners / 2) + 6 * (corners % 2);
}

int face_rule_largest(const Mesh *mesh)
{
    int largest = 1;

    for (int face = 0; face < mesh->face_count; face++)
        largest = MAX(largest, face_rule_size(mesh, face));
    return largest;
}

void face_rule(const Mesh *mesh, int face, FacePoint *points)
{
    const int corners = adjacency_size(&mesh->face_points, face);

    for (int i = 0; i < facet_count(corners); i++) {
        FacetPoint rule[FACET_RULE_LIMIT];
        const int count = facet_rule(mesh, face, facet_of(corners, i), rule);

        for (int q = 0; q < count; q++)
            *points++ = rule[q].point;
    }
}

void face_corner_areas(const Mesh *mesh, int face, Vec3 *areas)
{
    const int corners = adjacency_size(&mesh->face_points, face);
    Vec3 hub = {0};

    for (int k = 0; k < corners; k++)
        areas[k] = (Vec3){0};
    for (int i = 0; i < facet_count(corners); i++) {
        const Facet facet = facet_of(corners, i);
        FacetPoint rule[FACET_RULE_LIMIT];
        const int count = facet_rule(mesh, face, facet, rule);

        for (int k = 0; k < facet.size; k++) {
            Vec3 *sum = facet.corner[k] == FAN_HUB ? &hub : &areas[facet.corner[k]];

            for (int q = 0; q < count; q++)
                *sum = vec_add_scaled(*sum, rule[q].shape[k], rule[q].point.area);
        }
    }
    for (int k = 0; k < corners; k++)
        areas[k] = vec_add_scaled(areas[k], 1.0 / corners, hub);
}

static void measure_face(Geometry *geometry, int face, const FacePoint *rule, int count)
{
    Vec3 area = {0};
    Vec3 moment = {0};

    for (int q = 0; q < count; q++)
        area = vec_add(area, rule[q].area);
    for (int q = 0; q < count; q++)
        moment =
            vec_add_scaled(moment, vec_dot(rule[q].area, area), vec_sub(rule[q].position, rule[0].position));

    const double squared = vec_dot(area, area);
    geometry->face_area[face] = area;
    geometry->face_centre[face] =
        vec_add_scaled(rule[0].position, squared > 0.0 ? 1.0 / squared : 0.0, moment);
}

/* In d dimensions a function f that is homogeneous of degree k in r integrates to the surface
 * integral of f r.n / (d + k). Here r starts from the mean of the cell's points. */
Geometry *geometry_new(const Mesh *mesh)
{
    const int dimension = mesh->dimension;
    g_autofree FacePoint *rule = g_new0(FacePoint, face_rule_largest(mesh));
    g_autofree Vec3 *moment = g_new0(Vec3, mesh->cell_count + 1);
    Geometry *geometry = g_new(Geometry, 1);

    *geometry = (Geometry){g_new(Vec3, mesh->face_count + 1), g_new(Vec3, mesh->face_count + 1),
                           g_new0(Vec3, mesh->cell_count + 1), g_new0(double, mesh->cell_count + 1)};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        geometry->cell_centre[cell] = mean_point(mesh, &mesh->cell_points, cell);

    for (int face = 0; face < mesh->face_count; face++) {
        const int count = face_rule_size(mesh, face);

        face_rule(mesh, face, rule);
        measure_face(geometry, face, rule, count);
        for (int side = 0; side < 2; side++) {
            const int cell = side ? mesh->neighbour[face] : mesh->owner[face];

            for (int q = 0; cell >= 0 && q < count; q++) {
                const Vec3 r = vec_sub(rule[q].position, geometry->cell_centre[cell]);
                const double cone = (side ? -1.0 : 1.0) * vec_dot(r, rule[q].area);

                geometry->cell_volume[cell] += cone / dimension;
                moment[cell] = vec_add_scaled(moment[cell], cone / (dimension + 1), r);
            }
        }
    }

    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (geometry->cell_volume[cell] != 0.0)
            geometry->cell_centre[cell] =
                vec_add_scaled(geometry->cell_centre[cell], 1.0 / geometry->cell_volume[cell], moment[cell]);
    return geometry;
}

void geometry_free(Geometry *geometry)
{
    if (!geometry)
        return;
    g_free(geometry->face_centre);
    g_free(geometry->face_area);
    g_free(geometry->cell_centre);
    g_free(geometry->cell_volume);
    g_free(geometry);
}

Tensor cell_second_moments(const Mesh *mesh, const Geometry *geometry, int cell, FacePoint *scratch)
{
    Tensor sum = {0};

    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const double outward = mesh_outward(mesh, face, cell);

        face_rule(mesh, face, scratch);
        for (int q = 0; q < face_rule_size(mesh, face); q++) {
            const Vec3 r = vec_sub(scratch[q].position, geometry->cell_centre[cell]);

            sum = tensor_add_scaled(sum, outward * vec_dot(r, scratch[q].area), tensor_outer(r, r));
        }
    }
    return tensor_scale(1.0 / ((mesh->dimension + 2) * geometry->cell_volume[cell]), sum);
}
