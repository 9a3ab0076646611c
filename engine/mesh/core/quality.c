#include "mesh/core/quality.h"

/* V^(d - 1) / S^d of the regular cell with so many faces. For polyhedra, that of the cube stands in. */
static double regular_compactness(int dimension, int faces)
{
    static const double tetrahedron = 1.0 / 374.12297443487745; /* 216 sqrt 3 */
    static const double wedge = 1.0 / 280.59223082615813;       /* 162 sqrt 3 */

    if (dimension == 2)
        return 1.0 / (4.0 * faces * tan(G_PI / faces));
    return faces == 4 ? tetrahedron : faces == 5 ? wedge : 1.0 / 216.0;
}

static double cell_roundness(const Mesh *mesh, const Geometry *geometry, int cell)
{
    const int faces = adjacency_size(&mesh->cell_faces, cell);
    double surface = 0.0;

    for (int i = 0; i < faces; i++)
        surface += vec_norm(geometry->face_area[adjacency_row(&mesh->cell_faces, cell)[i]]);

    const double depth = geometry->cell_volume[cell] / surface;
    const double ratio = (mesh->dimension == 2 ? depth : depth * depth) /
                         (surface * regular_compactness(mesh->dimension, faces));
    return fmin(1.0, mesh->dimension == 2 ? ratio : sqrt(ratio));
}

static void measure_faces(const Mesh *mesh, const Geometry *geometry, Quality *quality)
{
    int count = 0;

    for (int face = 0; face < mesh->face_count; face++) {
        if (mesh->neighbour[face] < 0)
            continue;

        const Vec3 owner = geometry->cell_centre[mesh->owner[face]];
        const Vec3 link = vec_sub(geometry->cell_centre[mesh->neighbour[face]], owner);
        const Vec3 area = geometry->face_area[face];
        const double angle = atan2(vec_norm(vec_cross(link, area)), vec_dot(link, area));
        const double miss = vec_norm(vec_cross(vec_sub(geometry->face_centre[face], owner), link));

        quality->most_non_orthogonality = fmax(quality->most_non_orthogonality, angle);
        quality->mean_non_orthogonality += angle;
        quality->most_skewness = fmax(quality->most_skewness, miss / (vec_dot(link, link) + G_MINDOUBLE));
        count++;
    }
    quality->mean_non_orthogonality /= MAX(count, 1);
}

Quality quality_measure(const Mesh *mesh, const Geometry *geometry)
{
    Quality quality = {g_new(double, mesh->cell_count), 1.0};

    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double roundness = cell_roundness(mesh, geometry, cell);

        quality.roundness[cell] = roundness;
        quality.mean_roundness += roundness / mesh->cell_count;
        quality.poor_cells += roundness < QUALITY_POOR;
        if (roundness < quality.least_roundness) {
            quality.least_roundness = roundness;
            quality.worst_cell = cell;
        }
    }
    measure_faces(mesh, geometry, &quality);
    return quality;
}

void quality_clear(Quality *quality)
{
    g_clear_pointer(&quality->roundness, g_free);
}
