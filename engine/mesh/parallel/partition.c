#include "mesh/parallel/partition.h"

#include <metis.h>
#include <stdbool.h>

/* Breadth first through the seed's body, marking its cells with the stamp. Returns how many. */
static int sweep(const Mesh *mesh, int seed, int *marks, int stamp, int *order)
{
    int count = 1;

    order[0] = seed;
    marks[seed] = stamp;
    for (int next = 0; next < count; next++) {
        const int cell = order[next];

        for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
            const int other = mesh_across(mesh, adjacency_row(&mesh->cell_faces, cell)[i], cell);

            if (other >= 0 && marks[other] != stamp) {
                marks[other] = stamp;
                order[count++] = other;
            }
        }
    }
    return count;
}

/* Cuthill-McKee: a front that starts from a far corner of each body. */
static int *order_cells(const Mesh *mesh)
{
    g_autofree int *marks = g_new0(int, mesh->cell_count + 1);
    int *order = g_new0(int, mesh->cell_count + 1);
    int done = 0;

    for (int seed = 0; seed < mesh->cell_count; seed++) {
        if (marks[seed])
            continue;

        const int count = sweep(mesh, seed, marks, 1, order + done);
        done += sweep(mesh, order[done + count - 1], marks, 2, order + done);
    }
    return order;
}

static int *order_faces(const Mesh *mesh, const int *cell_order)
{
    g_autofree bool *seen = g_new0(bool, mesh->face_count + 1);
    int *order = g_new0(int, mesh->face_count + 1);
    int count = 0;

    for (int k = 0; k < mesh->cell_count; k++) {
        for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell_order[k]); i++) {
            const int face = adjacency_row(&mesh->cell_faces, cell_order[k])[i];

            if (!seen[face])
                order[count++] = face;
            seen[face] = true;
        }
    }
    return order;
}

static bool split_by_metis(const Mesh *mesh, int ranks, idx_t *parts)
{
    g_autofree idx_t *start = g_new0(idx_t, mesh->cell_count + 1);
    g_autofree idx_t *neighbours = g_new(idx_t, 2 * (gsize)mesh->face_count + 1);
    g_autofree int *last_cell = g_new0(int, mesh->cell_count + 1); /* counted from 1 */
    idx_t cells = mesh->cell_count;
    idx_t constraints = 1;
    idx_t part_count = ranks;
    idx_t cut = 0;
    idx_t total = 0;

    for (int cell = 0; cell < mesh->cell_count; cell++) {
        for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
            const int other = mesh_across(mesh, adjacency_row(&mesh->cell_faces, cell)[i], cell);

            if (other >= 0 && last_cell[other] != cell + 1) {
                last_cell[other] = cell + 1;
                neighbours[total++] = other;
            }
        }
        start[cell + 1] = total;
    }
    return METIS_PartGraphKway(&cells, &constraints, start, neighbours, NULL, NULL, NULL, &part_count, NULL,
                               NULL, NULL, &cut, parts) == METIS_OK;
}

static Origin *share_cells(const Mesh *mesh, int ranks, const int *order)
{
    const int fewest_for_metis = 16; /* cells a rank; with fewer it leaves ranks empty, and says so */
    g_autofree idx_t *parts = g_new0(idx_t, mesh->cell_count + 1);
    g_autofree int *counts = g_new0(int, ranks);
    Origin *origins = g_new0(Origin, mesh->cell_count + 1);

    if (ranks == 1 || mesh->cell_count / ranks < fewest_for_metis || !split_by_metis(mesh, ranks, parts))
        for (int k = 0; k < mesh->cell_count; k++)
            parts[order[k]] = (idx_t)((gint64)k * ranks / mesh->cell_count);
    for (int k = 0; k < mesh->cell_count; k++)
        origins[order[k]] = (Origin){parts[order[k]], counts[parts[order[k]]]++};
    return origins;
}

static Origin *share_points(const Mesh *mesh, int ranks, const int *order, const Origin *cell_origin)
{
    const Adjacency *corners = &mesh->cell_points;
    g_autofree int *counts = g_new0(int, ranks + 1);
    Origin *origins = g_new0(Origin, mesh->point_count + 1);

    for (int point = 0; point < mesh->point_count; point++)
        origins[point] = (Origin){ranks, -1};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = corners->start[cell]; k < corners->start[cell + 1]; k++)
            origins[corners->item[k]].rank = MIN(origins[corners->item[k]].rank, cell_origin[cell].rank);
    for (int i = 0; i < mesh->cell_count; i++) {
        for (int k = corners->start[order[i]]; k < corners->start[order[i] + 1]; k++) {
            Origin *origin = &origins[corners->item[k]];

            if (origin->index < 0)
                origin->index = counts[origin->rank]++;
        }
    }
    return origins;
}

Partition *partition_new(const Mesh *mesh, int ranks)
{
    Partition *partition = g_new(Partition, 1);

    partition->cell_order = order_cells(mesh);
    partition->face_order = order_faces(mesh, partition->cell_order);
    partition->cell_origin = share_cells(mesh, ranks, partition->cell_order);
    partition->point_origin = share_points(mesh, ranks, partition->cell_order, partition->cell_origin);
    return partition;
}

void partition_free(Partition *partition)
{
    if (!partition)
        return;
    g_free(partition->cell_order);
    g_free(partition->face_order);
    g_free(partition->cell_origin);
    g_free(partition->point_origin);
    g_free(partition);
}
