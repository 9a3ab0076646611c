#include "mesh/parallel/piece.h"

/* The entries of the whole mesh that a piece has, in the piece's order. */
typedef struct {
    int count;
    int *whole; /* for each entry of the piece */
    int *local; /* for each entry of the whole: its place in the piece, or MESH_ABSENT */
} Selection;

static Selection selection_new(int total)
{
    Selection selection = {0, g_new0(int, total + 1), g_new0(int, total + 1)};

    for (int i = 0; i < total; i++)
        selection.local[i] = MESH_ABSENT;
    return selection;
}

static void selection_clear(Selection *selection)
{
    g_free(selection->whole);
    g_free(selection->local);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Selection, selection_clear)

static void select_entry(Selection *selection, int entry)
{
    if (entry < 0 || selection->local[entry] >= 0)
        return;
    selection->local[entry] = selection->count;
    selection->whole[selection->count++] = entry;
}

static void select_owned(Selection *selection, const Origin *origins, int total, int rank)
{
    for (int entry = 0; entry < total; entry++) {
        if (origins[entry].rank == rank) {
            selection->local[entry] = origins[entry].index;
            selection->whole[origins[entry].index] = entry;
            selection->count++;
        }
    }
}

static void select_points_of(const Mesh *whole, const Selection *cells, Selection *points)
{
    for (int i = 0; i < cells->count; i++)
        for (int k = 0; k < adjacency_size(&whole->cell_points, cells->whole[i]); k++)
            select_entry(points, adjacency_row(&whole->cell_points, cells->whole[i])[k]);
}

static void select_cells_at(const Mesh *whole, const int *cell_order, const Selection *points,
                            Selection *cells)
{
    for (int i = 0; i < whole->cell_count; i++)
        for (int k = 0; k < adjacency_size(&whole->cell_points, cell_order[i]); k++)
            if (points->local[adjacency_row(&whole->cell_points, cell_order[i])[k]] >= 0)
                select_entry(cells, cell_order[i]);
}

static void select_layers(const Mesh *whole, const Partition *partition, int rank, Selection *cells,
                          Selection *points, DomainSize *size)
{
    select_owned(cells, partition->cell_origin, whole->cell_count, rank);
    select_owned(points, partition->point_origin, whole->point_count, rank);
    size->owned_cells = cells->count;
    size->owned_points = points->count;
    select_points_of(whole, cells, points);
    size->used_points = points->count;

    for (int i = 0; i < size->owned_cells; i++) {
        const int cell = cells->whole[i];

        for (int k = 0; k < adjacency_size(&whole->cell_faces, cell); k++)
            select_entry(cells, mesh_across(whole, adjacency_row(&whole->cell_faces, cell)[k], cell));
    }
    size->facing_cells = cells->count;

    for (int layer = 0; layer < 2; layer++) {
        select_cells_at(whole, partition->cell_order, points, cells);
        select_points_of(whole, cells, points);
    }
}

static int local_cell(const Selection *cells, int cell)
{
    return cell < 0 ? cell : cells->local[cell];
}

static void *gather(const void *entries, gsize entry_size, const Selection *selection)
{
    char *gathered = g_malloc_n(selection->count + 1, entry_size);

    for (int i = 0; i < selection->count; i++)
        memcpy(gathered + i * entry_size, (const char *)entries + selection->whole[i] * entry_size,
               entry_size);
    return gathered;
}

static void copy_faces(const Mesh *whole, const Selection *faces, const Selection *cells,
                       const Selection *points, Mesh *mesh)
{
    int *start = g_new0(int, faces->count + 1);

    mesh->face_count = faces->count;
    mesh->owner = g_new(int, faces->count + 1);
    mesh->neighbour = g_new(int, faces->count + 1);
    mesh->cad_face = g_new0(int, faces->count + 1);
    for (int i = 0; i < faces->count; i++) {
        const int face = faces->whole[i];

        mesh->owner[i] = local_cell(cells, whole->owner[face]);
        mesh->neighbour[i] = local_cell(cells, whole->neighbour[face]);
        mesh->cad_face[i] = whole->cad_face ? whole->cad_face[face] : 0;
        start[i + 1] = start[i] + adjacency_size(&whole->face_points, face);
    }

    mesh->face_points = (Adjacency){faces->count, start, g_new(int, start[faces->count] + 1)};
    for (int i = 0; i < faces->count; i++)
        for (int k = start[i]; k < start[i + 1]; k++)
            mesh->face_points.item[k] =
                points->local[adjacency_row(&whole->face_points, faces->whole[i])[k - start[i]]];
}

static int compare_integers(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

static void copy_sets(const GPtrArray *whole_sets, const Selection *selection, GPtrArray *sets)
{
    for (guint i = 0; i < whole_sets->len; i++) {
        const MeshSet *whole_set = g_ptr_array_index(whole_sets, i);
        MeshSet *set = mesh_set_add(sets, whole_set->name);

        for (guint k = 0; k < whole_set->members->len; k++) {
            const int member = selection->local[mesh_set_member(whole_set, k)];

            if (member >= 0)
                g_array_append_val(set->members, member);
        }
        g_array_sort(set->members, compare_integers);
    }
}

void piece_cut(const Mesh *whole, const CellTag *tags, const Partition *partition, int rank, Domain *domain)
{
    g_auto(Selection) cells = selection_new(whole->cell_count);
    g_auto(Selection) points = selection_new(whole->point_count);
    g_auto(Selection) faces = selection_new(whole->face_count);
    Mesh *mesh = mesh_new(whole->dimension);

    select_layers(whole, partition, rank, &cells, &points, &domain->size);
    for (int i = 0; i < whole->face_count; i++) {
        const int face = partition->face_order[i];

        if (local_cell(&cells, whole->owner[face]) >= 0 || local_cell(&cells, whole->neighbour[face]) >= 0)
            select_entry(&faces, face);
    }

    mesh->cell_count = cells.count;
    mesh->point_count = points.count;
    mesh->points = gather(whole->points, sizeof(Vec3), &points);
    copy_faces(whole, &faces, &cells, &points, mesh);
    marks_inherit(&mesh->marks, &whole->marks, &mesh->face_points, points.whole, points.count);
    copy_sets(whole->regions, &cells, mesh->regions);
    copy_sets(whole->patches, &faces, mesh->patches);

    domain->mesh = mesh;
    domain->cell = gather(tags, sizeof(CellTag), &cells);
    domain->point_id = g_memdup2(points.whole, (points.count + 1) * sizeof(int));
    domain->cell_origin = gather(partition->cell_origin, sizeof(Origin), &cells);
    domain->point_origin = gather(partition->point_origin, sizeof(Origin), &points);
    domain->face_ends_zone = g_new(bool, faces.count + 1);
    for (int i = 0; i < faces.count; i++) {
        const int owner = whole->owner[faces.whole[i]];
        const int neighbour = whole->neighbour[faces.whole[i]];

        domain->face_ends_zone[i] = neighbour < 0 || tags[owner].zone != tags[neighbour].zone;
    }
}
