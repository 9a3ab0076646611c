#include "mesh/edit/cleave.h"

#include "base/integers.h"

static int *add_twins(Mesh *mesh, const bool *cut)
{
    const int before = mesh->face_count;
    Adjacency *corners = &mesh->face_points;
    int items = corners->start[before];

    for (int face = 0; face < before; face++) {
        mesh->face_count += cut[face];
        items += cut[face] ? adjacency_size(corners, face) : 0;
    }
    mesh->owner = g_renew(int, mesh->owner, mesh->face_count + 1);
    mesh->neighbour = g_renew(int, mesh->neighbour, mesh->face_count + 1);
    mesh->cad_face = g_renew(int, mesh->cad_face, mesh->face_count + 1);
    *corners = (Adjacency){mesh->face_count, g_renew(int, corners->start, mesh->face_count + 1),
                           g_renew(int, corners->item, items + 1)};

    int *twins = g_new0(int, mesh->face_count + 1);
    for (int face = 0, twin = before; face < before; face++) {
        const int size = adjacency_size(corners, face);

        twins[face] = cut[face] ? twin : -1;
        if (!cut[face])
            continue;
        twins[twin] = face;
        mesh->owner[twin] = mesh->neighbour[face];
        mesh->neighbour[twin] = mesh->neighbour[face] = MESH_OUTSIDE;
        mesh->cad_face[twin] = mesh->cad_face[face];
        memcpy(corners->item + corners->start[twin], adjacency_row(corners, face), size * sizeof(int));
        integers_reverse(corners->item + corners->start[twin], size);
        corners->start[twin + 1] = corners->start[twin] + size;
        twin++;
    }
    return twins;
}

static void extend_patches(const Mesh *mesh, const int *twins)
{
    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        for (guint k = 0, count = patch->members->len; k < count; k++)
            if (twins[mesh_set_member(patch, k)] >= 0)
                integers_add(patch->members, twins[mesh_set_member(patch, k)]);
    }
}

static bool share_cell(const Mesh *mesh, int a, int b)
{
    return mesh->owner[a] == mesh->owner[b] || mesh->owner[a] == mesh->neighbour[b] ||
           (mesh->neighbour[a] >= 0 &&
            (mesh->neighbour[a] == mesh->owner[b] || mesh->neighbour[a] == mesh->neighbour[b]));
}

/* Moves to the front the faces that cells join to the first, and returns how many they are. */
static int gather_fan(const Mesh *mesh, int *faces, int count)
{
    int joined = 1;

    for (int i = 0; i < joined; i++) {
        for (int k = joined; k < count; k++) {
            const int face = faces[k];

            if (share_cell(mesh, faces[i], face)) {
                faces[k] = faces[joined];
                faces[joined++] = face;
            }
        }
    }
    return joined;
}

/* The first fan of faces keeps the point, and each other gets a copy. */
static void split_point(Mesh *mesh, int point, int *faces, int count, GArray *source)
{
    for (int done = gather_fan(mesh, faces, count); done < count;) {
        const int end = done + gather_fan(mesh, faces + done, count - done);

        for (; done < end; done++)
            for (int k = mesh->face_points.start[faces[done]]; k < mesh->face_points.start[faces[done] + 1];
                 k++)
                if (mesh->face_points.item[k] == point)
                    mesh->face_points.item[k] = (int)source->len;
        integers_add(source, point);
    }
}

int *mesh_cleave(Mesh *mesh, const bool *cut)
{
    const int faces = mesh->face_count;
    int *twins = add_twins(mesh, cut);
    Adjacency point_faces = adjacency_transpose(&mesh->face_points, mesh->point_count);
    g_autoptr(GArray) source = integers_new(); /* for each point, the one that it is a copy of */

    for (int point = 0; point < mesh->point_count; point++)
        integers_add(source, point);
    extend_patches(mesh, twins);
    for (int point = 0; point < mesh->point_count; point++) {
        int *around = point_faces.item + point_faces.start[point];
        const int count = adjacency_size(&point_faces, point);

        /* Twins have the highest numbers. */
        if (count > 0 && around[count - 1] >= faces)
            split_point(mesh, point, around, count, source);
    }
    adjacency_clear(&point_faces);
    mesh->points = g_renew(Vec3, mesh->points, source->len + 1);
    for (guint point = mesh->point_count; point < source->len; point++)
        mesh->points[point] = mesh->points[integers_of(source)[point]];
    mesh->point_count = (int)source->len;
    marks_inherit(&mesh->marks, &mesh->marks, &mesh->face_points, integers_of(source), mesh->point_count);
    mesh_connect(mesh);
    return twins;
}
