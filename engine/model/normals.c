#include "model/normals.h"

#include "base/linear_fit.h"

struct SmoothSurface {
    const Domain *domain;
    GHashTable *corner_normals; /* face to an array of Vec3 */
};

/* Max's (1999) weights make the sum over a point's faces exact on a sphere or a circle. */
static Vec3 weighted_normal(const Domain *domain, int face, int point)
{
    const Mesh *mesh = domain->mesh;
    const int *corners = adjacency_row(&mesh->face_points, face);
    const int count = adjacency_size(&mesh->face_points, face);
    const Vec3 area = domain->geometry->face_area[face];
    int k = 0;

    if (mesh->dimension == 2)
        return vec_scale(1.0 / vec_dot(area, area), area);
    while (corners[k] != point)
        k++;

    const Vec3 ahead = vec_sub(mesh->points[corners[(k + 1) % count]], mesh->points[point]);
    const Vec3 behind = vec_sub(mesh->points[corners[(k + count - 1) % count]], mesh->points[point]);
    const Vec3 cross = vec_cross(ahead, behind);
    return vec_scale(copysign(1.0, vec_dot(cross, area)) / (vec_dot(ahead, ahead) * vec_dot(behind, behind)),
                     cross);
}

static Vec3 corner_normal(const Domain *domain, const Adjacency *point_faces, int face, int point)
{
    const double smooth = cos(G_PI / 6.0) - 1e-6;
    const Vec3 own = vec_unit(domain->geometry->face_area[face]);
    Vec3 sum = {0};

    for (int k = point_faces->start[point]; k < point_faces->start[point + 1]; k++)
        if (vec_dot(own, vec_unit(domain->geometry->face_area[point_faces->item[k]])) >= smooth)
            sum = vec_add(sum, weighted_normal(domain, point_faces->item[k], point));

    /* A corner in the middle of a straight edge has no normal of its own. */
    return vec_dot(vec_unit(sum), own) >= smooth ? vec_unit(sum) : own;
}

/* For each face of the mesh its points, or none unless it is in one of the patches. */
static Adjacency points_of_members(const Mesh *mesh, const char *const *patches)
{
    g_autofree bool *member = g_new0(bool, mesh->face_count + 1);
    GArray *points = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    int *start = g_new0(int, mesh->face_count + 1);

    for (; *patches; patches++) {
        const MeshSet *patch = mesh_set_find(mesh->patches, *patches);

        for (guint k = 0; k < patch->members->len; k++)
            member[mesh_set_member(patch, k)] = mesh->neighbour[mesh_set_member(patch, k)] == MESH_OUTSIDE;
    }
    for (int face = 0; face < mesh->face_count; face++) {
        if (member[face])
            g_array_append_vals(points, adjacency_row(&mesh->face_points, face),
                                adjacency_size(&mesh->face_points, face));
        start[face + 1] = (int)points->len;
    }
    return (Adjacency){mesh->face_count, start, (int *)g_array_free(points, FALSE)};
}

SmoothSurface *smooth_surface_new(const Domain *domain, const char *const *patches)
{
    SmoothSurface *self = g_new(SmoothSurface, 1);
    Adjacency face_points = points_of_members(domain->mesh, patches);
    Adjacency point_faces = adjacency_transpose(&face_points, domain->mesh->point_count);

    *self = (SmoothSurface){domain, g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    for (int face = 0; face < face_points.count; face++) {
        const int count = adjacency_size(&face_points, face);

        if (count == 0 || !domain_owns(domain, domain->mesh->owner[face]))
            continue;

        Vec3 *normals = g_new(Vec3, count);
        for (int k = 0; k < count; k++)
            normals[k] = corner_normal(domain, &point_faces, face, adjacency_row(&face_points, face)[k]);
        g_hash_table_insert(self->corner_normals, GINT_TO_POINTER(face), normals);
    }
    adjacency_clear(&face_points);
    adjacency_clear(&point_faces);
    return self;
}

void smooth_surface_free(SmoothSurface *self)
{
    g_hash_table_unref(self->corner_normals);
    g_free(self);
}

Vec3 smooth_surface_normal(const SmoothSurface *self, int face, Vec3 position)
{
    const Mesh *mesh = self->domain->mesh;
    const Vec3 *normals = g_hash_table_lookup(self->corner_normals, GINT_TO_POINTER(face));
    const int *corners = adjacency_row(&mesh->face_points, face);
    const LinearFit fit = linear_fit(mesh->points, corners, adjacency_size(&mesh->face_points, face),
                                     mesh->dimension, self->domain->geometry->face_area[face]);
    Vec3 sum = {0};

    for (int k = 0; k < fit.count; k++)
        sum = vec_add_scaled(sum, linear_fit_weight(&fit, mesh->points[corners[k]], position), normals[k]);
    return vec_unit(sum);
}

double smooth_surface_tilt(const SmoothSurface *self, int face)
{
    const Vec3 *normals = g_hash_table_lookup(self->corner_normals, GINT_TO_POINTER(face));
    const Vec3 own = vec_unit(self->domain->geometry->face_area[face]);
    double largest = 0.0;

    for (int k = 0; k < adjacency_size(&self->domain->mesh->face_points, face); k++)
        largest = MAX(largest, vec_norm(vec_cross(own, normals[k])));
    return largest > 1e-7 ? 0.5 * largest : 0.0;
}
