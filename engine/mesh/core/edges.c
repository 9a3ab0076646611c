#include "mesh/core/edges.h"

#include "base/integers.h"
#include "mesh/core/cell_shape.h"

static int key_of(const int *key, int point)
{
    return key ? key[point] : point;
}

static int compare_keys(gconstpointer a, gconstpointer b, gpointer key)
{
    return key_of(key, *(const int *)a) - key_of(key, *(const int *)b);
}

Adjacency edges_higher_neighbours(const Mesh *mesh, const int *key)
{
    Adjacency point_faces = adjacency_transpose(&mesh->face_points, mesh->point_count);
    g_autofree int *last_point = g_new0(int, mesh->point_count + 1); /* counted from 1 */
    g_autoptr(GArray) row = integers_new();
    GArray *items = integers_new();
    int *start = g_new0(int, mesh->point_count + 1);

    for (int point = 0; point < mesh->point_count; point++) {
        g_array_set_size(row, 0);
        for (int i = point_faces.start[point]; i < point_faces.start[point + 1]; i++) {
            const int *corners = adjacency_row(&mesh->face_points, point_faces.item[i]);
            const int size = adjacency_size(&mesh->face_points, point_faces.item[i]);

            for (int k = 0, before = size - 1; k < size; before = k++) {
                const int other = corners[k] == point ? corners[before] : corners[k];

                if ((corners[k] == point || corners[before] == point) &&
                    key_of(key, other) > key_of(key, point) && last_point[other] != point + 1) {
                    last_point[other] = point + 1;
                    integers_add(row, other);
                }
            }
        }
        g_array_sort_with_data(row, compare_keys, (gpointer)key);
        g_array_append_vals(items, row->data, row->len);
        start[point + 1] = (int)items->len;
    }
    adjacency_clear(&point_faces);
    return (Adjacency){mesh->point_count, start, integers_steal(&items)};
}

static void add_polyhedron_edges(const Mesh *mesh, const Edges *edges, int cell, GArray *items)
{
    g_autoptr(GArray) row = integers_new();

    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const int *corners = adjacency_row(&mesh->face_points, face);
        const int size = adjacency_size(&mesh->face_points, face);

        for (int k = 0, before = size - 1; k < size; before = k++)
            if (corners[before] != corners[k])
                integers_add(row, edges_find(edges, corners[before], corners[k]));
    }
    integers_sort_unique(row);
    g_array_append_vals(items, row->data, row->len);
}

static Adjacency edges_of_cells(const Mesh *mesh, const Edges *edges)
{
    g_autofree int *corners = g_new(int, shape_most_corners(mesh));
    GArray *items = integers_new();
    int *start = g_new0(int, mesh->cell_count + 1);

    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const CellShape shape = shape_of_cell(mesh, cell, corners);
        const CellShapeFacts *facts = shape_facts(shape);
        const int size = adjacency_size(&mesh->cell_points, cell);

        for (int k = 0; k < facts->edge_count; k++)
            integers_add(items, edges_find(edges, corners[facts->edges[k][0]], corners[facts->edges[k][1]]));
        for (int k = 0; shape == SHAPE_POLYGON && k < size; k++)
            integers_add(items, edges_find(edges, corners[k], corners[(k + 1) % size]));
        if (shape == SHAPE_POLYHEDRON)
            add_polyhedron_edges(mesh, edges, cell, items);
        start[cell + 1] = (int)items->len;
    }
    return (Adjacency){mesh->cell_count, start, integers_steal(&items)};
}

Edges *edges_new_from_ends(const Mesh *mesh, int (*ends)[2], int count)
{
    g_autofree int *start = g_new(int, count + 1);
    Edges *edges = g_new0(Edges, 1);

    for (int edge = 0; edge <= count; edge++)
        start[edge] = 2 * edge;
    edges->count = count;
    edges->ends = ends;
    edges->point_edges = adjacency_transpose(&(Adjacency){count, start, (int *)ends}, mesh->point_count);
    edges->cell_edges = edges_of_cells(mesh, edges);
    return edges;
}

Edges *edges_new(const Mesh *mesh)
{
    Adjacency higher = edges_higher_neighbours(mesh, NULL);
    const int count = higher.start[higher.count];
    int(*ends)[2] = g_malloc_n(count + 1, sizeof *ends);

    for (int point = 0; point < mesh->point_count; point++) {
        for (int edge = higher.start[point]; edge < higher.start[point + 1]; edge++) {
            ends[edge][0] = point;
            ends[edge][1] = higher.item[edge];
        }
    }
    adjacency_clear(&higher);
    return edges_new_from_ends(mesh, ends, count);
}

void edges_free(Edges *edges)
{
    if (!edges)
        return;
    g_free(edges->ends);
    adjacency_clear(&edges->cell_edges);
    adjacency_clear(&edges->point_edges);
    g_free(edges);
}

int edges_find(const Edges *edges, int first, int second)
{
    for (int i = 0; i < adjacency_size(&edges->point_edges, first); i++) {
        const int edge = adjacency_row(&edges->point_edges, first)[i];

        if (edges->ends[edge][edges->ends[edge][0] == first] == second)
            return edge;
    }
    return -1;
}
