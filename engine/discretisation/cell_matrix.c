#include "discretisation/cell_matrix.h"

#include "base/memory.h"

static BlockMatrix empty_matrix(const Adjacency *cell_rows, int rows, int components, bool single)
{
    Adjacency row_cells = adjacency_transpose(cell_rows, rows);
    g_autofree int *last_row = g_new0(int, rows + 1); /* counted from 1 */
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(int));
    int *start = g_new0(int, rows + 1);

    for (int row = 0; row < rows; row++) {
        g_array_append_val(columns, row);
        for (int i = row_cells.start[row]; i < row_cells.start[row + 1]; i++) {
            for (int k = 0; k < adjacency_size(cell_rows, row_cells.item[i]); k++) {
                const int column = adjacency_row(cell_rows, row_cells.item[i])[k];

                if (column > row && last_row[column] != row + 1)
                    g_array_append_val(columns, column);
                last_row[column] = row + 1;
            }
        }
        start[row + 1] = (int)columns->len;
    }
    adjacency_clear(&row_cells);

    const gsize entries = (gsize)start[rows] * components * components + 1;
    return (BlockMatrix){
        .block = components,
        .upper = {rows, start, (int *)g_array_free(columns, FALSE)},
        .values = single ? NULL : memory_large(entries, sizeof(double)),
        .singles = single ? memory_large(entries, sizeof(float)) : NULL,
    };
}

BlockMatrix cell_matrix_on_points(const Domain *domain, int components, bool single)
{
    const Adjacency cell_points = {domain->size.owned_cells, domain->mesh->cell_points.start,
                                   domain->mesh->cell_points.item};
    BlockMatrix matrix = empty_matrix(&cell_points, domain->size.used_points, components, single);

    matrix.owned = domain->size.owned_points;
    matrix.halo = domain->point_halo;
    matrix.position = g_memdup2(domain->mesh->points, domain->size.used_points * sizeof(Vec3));
    return matrix;
}

BlockMatrix cell_matrix_on_nodes(const Nodes *nodes, int components)
{
    BlockMatrix matrix = empty_matrix(&nodes->of_cell, nodes->count, components, false);

    matrix.owned = nodes->owned;
    matrix.halo = nodes->halo;
    matrix.position = g_memdup2(nodes->position, nodes->count * sizeof(Vec3));
    return matrix;
}

void cell_matrix_add(BlockMatrix *matrix, const int *rows, int count, const double *entries)
{
    const int m = matrix->block;

    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
            int item = matrix->upper.start[rows[a]];

            if (rows[b] < rows[a])
                continue;
            while (matrix->upper.item[item] != rows[b])
                item++;
            for (int i = 0; i < m; i++) {
                for (int j = 0; j < m; j++) {
                    const double entry = entries[((a * m + i) * count + b) * m + j];

                    if (matrix->singles)
                        matrix->singles[((gsize)item * m + i) * m + j] += (float)entry;
                    else
                        block_at(matrix, item)[i * m + j] += entry;
                }
            }
        }
    }
}
