#include "mesh/search/touching.h"

#include "base/integers.h"
#include "mesh/search/box_tree.h"
#include "mesh/search/distance.h"

#define REACH 0.1      /* of a face's size */
#define OPPOSED (-0.9) /* the cosine between the normals of faces that lie against each other */

static double face_size(const Mesh *mesh, const Geometry *geometry, int face)
{
    return pow(vec_norm(geometry->face_area[face]), 1.0 / (mesh->dimension - 1));
}

static BoxTree *tree_of_faces(const Mesh *mesh, const GArray *faces)
{
    g_autofree Box *boxes = g_new(Box, faces->len + 1);

    for (guint i = 0; i < faces->len; i++) {
        boxes[i] = box_empty();
        for (int k = 0; k < adjacency_size(&mesh->face_points, integers_of(faces)[i]); k++)
            box_include(&boxes[i], mesh->points[adjacency_row(&mesh->face_points, integers_of(faces)[i])[k]]);
    }
    return box_tree_new(boxes, (int)faces->len);
}

int *touching_faces_of_parts(const Mesh *mesh, const Geometry *geometry, const int *cell_part, double share)
{
    g_autoptr(GArray) faces = integers_new();
    g_autoptr(GArray) found = integers_new();
    int *against = g_new0(int, mesh->face_count + 1);

    for (int face = 0; face < mesh->face_count; face++) {
        against[face] = -1;
        if (mesh->neighbour[face] < 0)
            integers_add(faces, face);
    }

    g_autoptr(BoxTree) tree = tree_of_faces(mesh, faces);
    for (guint i = 0; i < faces->len; i++) {
        const int face = integers_of(faces)[i];
        const Vec3 centre = geometry->face_centre[face];
        const Vec3 normal = vec_unit(geometry->face_area[face]);
        const double reach = share * face_size(mesh, geometry, face);

        box_tree_along(tree, (Beam){centre, normal, -reach, reach}, g_array_set_size(found, 0));
        for (guint k = 0; k < found->len && against[face] < 0; k++) {
            const int other = integers_of(faces)[integers_of(found)[k]];

            if (cell_part[mesh->owner[other]] != cell_part[mesh->owner[face]] &&
                vec_dot(normal, vec_unit(geometry->face_area[other])) < OPPOSED &&
                vec_distance(centre, face_nearest_point(mesh, geometry, other, centre)) < reach)
                against[face] = other;
        }
    }
    return against;
}

int *touching_regions(const Mesh *mesh, const Geometry *geometry, const int *cell_region)
{
    g_autofree int *against =
        mesh->regions->len > 1 ? touching_faces_of_parts(mesh, geometry, cell_region, REACH) : NULL;
    int *beyond = g_new0(int, mesh->face_count + 1);

    for (int face = 0; face < mesh->face_count; face++) {
        const int cell = against && against[face] >= 0 ? mesh->owner[against[face]] : mesh->neighbour[face];

        beyond[face] = cell >= 0 ? cell_region[cell] : -1;
    }
    return beyond;
}

GArray *touching_pairs(const Mesh *mesh, const Geometry *geometry)
{
    g_autofree int *cell_region = mesh_cell_regions(mesh);
    g_autofree int *beyond = touching_regions(mesh, geometry, cell_region);
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL); /* of the pairs, counted from 1 */
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Touching));

    for (int face = 0; face < mesh->face_count; face++) {
        const int own = cell_region[mesh->owner[face]];
        const Touching fresh = {{MIN(own, beyond[face]), MAX(own, beyond[face])}};
        gpointer key = GSIZE_TO_POINTER((gsize)fresh.regions[0] * mesh->regions->len + fresh.regions[1]);

        if (beyond[face] < 0 || beyond[face] == own)
            continue;
        if (!g_hash_table_contains(places, key))
            g_hash_table_insert(places, key, GUINT_TO_POINTER(g_array_append_val(pairs, fresh)->len));

        Touching *pair =
            &g_array_index(pairs, Touching, GPOINTER_TO_UINT(g_hash_table_lookup(places, key)) - 1);
        pair->joined |= mesh->neighbour[face] >= 0;
        pair->area += (mesh->neighbour[face] >= 0 ? 1.0 : 0.5) * vec_norm(geometry->face_area[face]);
    }
    return pairs;
}
