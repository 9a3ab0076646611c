/* A face is taken as the triangles between its edges and its centre, and a cell as the cones over those. */
#include "mesh/search/distance.h"

static Vec3 nearer(Vec3 point, Vec3 a, Vec3 b)
{
    return vec_distance(point, a) <= vec_distance(point, b) ? a : b;
}

static Vec3 nearest_on_segment(Vec3 a, Vec3 b, Vec3 point)
{
    const Vec3 along = vec_sub(b, a);
    const double squared = vec_dot(along, along);
    const double fraction = squared > 0.0 ? vec_dot(vec_sub(point, a), along) / squared : 0.0;

    return vec_add_scaled(a, CLAMP(fraction, 0.0, 1.0), along);
}

static Vec3 nearest_on_triangle(const Vec3 *corners, Vec3 point)
{
    const Vec3 normal = vec_unit(vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0])));
    Vec3 nearest = corners[0];
    bool above = vec_norm(normal) > 0.0;

    for (int k = 0; k < 3; k++) {
        const Vec3 next = corners[(k + 1) % 3];

        above &= vec_dot(vec_cross(vec_sub(next, corners[k]), vec_sub(point, corners[k])), normal) >= 0.0;
        nearest = nearer(point, nearest, nearest_on_segment(corners[k], next, point));
    }
    return above ? vec_add_scaled(point, -vec_dot(vec_sub(point, corners[0]), normal), normal) : nearest;
}

static Vec3 face_corner(const Mesh *mesh, int face, int k)
{
    return mesh
        ->points[adjacency_row(&mesh->face_points, face)[k % adjacency_size(&mesh->face_points, face)]];
}

Vec3 face_nearest_point(const Mesh *mesh, const Geometry *geometry, int face, Vec3 point)
{
    Vec3 nearest = face_corner(mesh, face, 0);

    if (mesh->dimension == 2)
        return nearest_on_segment(nearest, face_corner(mesh, face, 1), point);
    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++) {
        const Vec3 corners[3] = {geometry->face_centre[face], face_corner(mesh, face, k),
                                 face_corner(mesh, face, k + 1)};

        nearest = nearer(point, nearest, nearest_on_triangle(corners, point));
    }
    return nearest;
}

static bool cone_contains(Vec3 apex, Vec3 a, Vec3 b, Vec3 c, Vec3 point)
{
    const double slack = 1e-12;
    const Vec3 edges[3] = {vec_sub(a, apex), vec_sub(b, apex), vec_sub(c, apex)};
    const double volume = vec_dot(edges[0], vec_cross(edges[1], edges[2]));
    double sum = 0.0;

    for (int k = 0; k < 3; k++) {
        const double share =
            vec_dot(vec_sub(point, apex), vec_cross(edges[(k + 1) % 3], edges[(k + 2) % 3])) / volume;

        if (!(share >= -slack))
            return false;
        sum += share;
    }
    return sum <= 1.0;
}

Vec3 cell_nearest_point(const Mesh *mesh, const Geometry *geometry, int cell, Vec3 point)
{
    const Vec3 centre = geometry->cell_centre[cell];
    Vec3 nearest = centre;

    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const Vec3 hub = mesh->dimension == 3 ? geometry->face_centre[face] : vec_add(centre, vec_axis(2));

        for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++)
            if (cone_contains(centre, hub, face_corner(mesh, face, k), face_corner(mesh, face, k + 1), point))
                return point;
        nearest = nearer(point, nearest, face_nearest_point(mesh, geometry, face, point));
    }
    return nearest;
}
