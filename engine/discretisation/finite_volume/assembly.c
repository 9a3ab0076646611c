#include "discretisation/finite_volume/assembly.h"

#include "base/parallel.h"

/* A matrix of ones with a row for each owned cell. Its columns are global numbers. */
static Mat pattern_matrix(const Adjacency *rows, const int *numbers, int owned_columns)
{
    const int total = rows->start[rows->count];
    const int offset = parallel_offset(rows->count);
    g_autofree int *row_numbers = g_new(int, total + 1);
    g_autofree int *column_numbers = g_new(int, total + 1);
    g_autofree double *ones = g_new(double, total + 1);
    Mat matrix;

    for (int row = 0; row < rows->count; row++) {
        for (int k = rows->start[row]; k < rows->start[row + 1]; k++) {
            row_numbers[k] = offset + row;
            column_numbers[k] = numbers[rows->item[k]];
            ones[k] = 1.0;
        }
    }
    PETSC(MatCreate(PETSC_COMM_WORLD, &matrix));
    PETSC(MatSetSizes(matrix, rows->count, owned_columns, PETSC_DETERMINE, PETSC_DETERMINE));
    PETSC(MatSetType(matrix, MATAIJ));
    PETSC(MatSetPreallocationCOO(matrix, total, row_numbers, column_numbers));
    PETSC(MatSetValuesCOO(matrix, ones, ADD_VALUES));
    return matrix;
}

typedef enum {
    FACING_CELLS,
    OWN_NODES,
    STENCIL_NODES,
} Relation;

static void list_related(const Space *space, Relation relation, int cell, GArray *items)
{
    const Mesh *mesh = space->domain->mesh;

    if (relation == FACING_CELLS) {
        g_array_append_val(items, cell);
        for (int k = 0; k < adjacency_size(&mesh->cell_faces, cell); k++) {
            const int other = mesh_across(mesh, adjacency_row(&mesh->cell_faces, cell)[k], cell);

            if (other >= 0)
                g_array_append_val(items, other);
        }
        return;
    }
    for (int node = cell_node(space, cell); node < cell_node(space, cell + 1); node++)
        g_array_append_val(items, node);
    if (relation == STENCIL_NODES)
        g_array_append_vals(items, adjacency_row(&finite_volume(space)->stencil, cell),
                            adjacency_size(&finite_volume(space)->stencil, cell));
}

static Mat relation_matrix(const Space *space, Relation relation)
{
    const int cells = space->domain->size.owned_cells;
    const bool to_cells = relation == FACING_CELLS;
    g_autofree int *numbers = halo_global_numbers(to_cells ? space->domain->cell_halo : space->nodes->halo);
    g_autofree int *start = g_new0(int, cells + 1);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(int));

    for (int cell = 0; cell < cells; cell++) {
        list_related(space, relation, cell, items);
        start[cell + 1] = (int)items->len;
    }
    return pattern_matrix(&(Adjacency){cells, start, (int *)items->data}, numbers,
                          to_cells ? cells : space->nodes->owned);
}

/* A cell's fluxes read the stencils of the cell and its face neighbours. A variational scheme gives the
 * result back to all those nodes; the other, to the cell's own. */
static Mat operator_pattern(const Space *space)
{
    Mat facing = relation_matrix(space, FACING_CELLS);
    Mat stencils = relation_matrix(space, STENCIL_NODES);
    Mat own = relation_matrix(space, OWN_NODES);
    Mat reads;
    Mat pattern;

    PETSC(MatMatMult(facing, stencils, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &reads));
    PETSC(MatTransposeMatMult(finite_volume(space)->variational ? reads : own, reads, MAT_INITIAL_MATRIX,
                              PETSC_DEFAULT, &pattern));
    PETSC(MatDestroy(&facing));
    PETSC(MatDestroy(&stencils));
    PETSC(MatDestroy(&own));
    PETSC(MatDestroy(&reads));
    return pattern;
}

static Adjacency pattern_rows(Mat pattern, int first_row, int count)
{
    GArray *items = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    int *start = g_new0(int, count + 1);

    for (int row = 0; row < count; row++) {
        const int *columns = NULL;
        int size = 0;

        PETSC(MatGetRow(pattern, first_row + row, &size, &columns, NULL));
        g_array_append_vals(items, columns, size);
        PETSC(MatRestoreRow(pattern, first_row + row, &size, &columns, NULL));
        start[row + 1] = (int)items->len;
    }
    return (Adjacency){count, start, (int *)g_array_free(items, FALSE)};
}

/* Greedy colouring. For each row a bit mask holds the colours in it; a column takes the first colour that
 * none of its rows has. */
static int first_free_colour(const guint64 *taken, int words)
{
    for (int word = 0; word < words; word++)
        if (~taken[word])
            return 64 * word + __builtin_ctzll(~taken[word]);
    return -1;
}

static bool colour_columns(Colouring *self, const Adjacency *rows_of_column, int words)
{
    g_autofree guint64 *in_row = g_new0(guint64, (gsize)rows_of_column->count * words + 1);
    g_autofree guint64 *taken = g_new0(guint64, words);

    for (int column = 0; column < rows_of_column->count; column++) {
        const int *rows = adjacency_row(rows_of_column, column);
        const int size = adjacency_size(rows_of_column, column);

        memset(taken, 0, words * sizeof *taken);
        for (int k = 0; k < size; k++)
            for (int word = 0; word < words; word++)
                taken[word] |= in_row[(gsize)rows[k] * words + word];

        const int colour = self->colour[column] = first_free_colour(taken, words);
        if (colour < 0)
            return false;
        for (int k = 0; k < size; k++)
            in_row[(gsize)rows[k] * words + colour / 64] |= G_GUINT64_CONSTANT(1) << colour % 64;
        self->colour_count = MAX(self->colour_count, colour + 1);
    }
    return true;
}

/* The ranks' integers end to end, on rank 0. */
static int *gather_integers(const int *own, int count)
{
    g_autofree int *counts = g_new0(int, parallel_size());
    g_autofree int *offsets = g_new0(int, parallel_size() + 1);

    MPI_Gather(&count, 1, MPI_INT, counts, 1, MPI_INT, 0, PETSC_COMM_WORLD);
    for (int rank = 0; rank < parallel_size(); rank++)
        offsets[rank + 1] = offsets[rank] + counts[rank];

    int *all = g_new0(int, offsets[parallel_size()] + 2);
    MPI_Gatherv(own, count, MPI_INT, all, counts, offsets, MPI_INT, 0, PETSC_COMM_WORLD);
    return all;
}

/* On rank 0, where the factorisation's analysis will need the whole pattern too. */
static void colour_nodes(Colouring *self)
{
    const Adjacency *own = &self->columns;
    const int total = (int)parallel_sum(own->count);
    g_autofree int *sizes = g_new0(int, own->count + 1);

    for (int row = 0; row < own->count; row++)
        sizes[row] = adjacency_size(own, row);

    g_autofree int *all_sizes = gather_integers(sizes, own->count);
    g_autofree int *items = gather_integers(own->item, own->start[own->count]);
    self->colour = g_new0(int, total + 1);
    if (parallel_rank() == 0) {
        g_autofree int *start = g_new0(int, total + 1);

        for (int row = 0; row < total; row++)
            start[row + 1] = start[row] + all_sizes[row];

        Adjacency rows_of_column = adjacency_transpose(&(Adjacency){total, start, items}, total);
        for (int words = 4; !colour_columns(self, &rows_of_column, words);)
            words *= 2;
        adjacency_clear(&rows_of_column);
    }
    MPI_Bcast(self->colour, total, MPI_INT, 0, PETSC_COMM_WORLD);
    MPI_Bcast(&self->colour_count, 1, MPI_INT, 0, PETSC_COMM_WORLD);
}

static void find_colouring(const Space *space, Colouring *self)
{
    Mat pattern = operator_pattern(space);

    self->first_row = parallel_offset(space->nodes->owned);
    self->columns = pattern_rows(pattern, self->first_row, space->nodes->owned);
    PETSC(MatDestroy(&pattern));
    colour_nodes(self);
}

/* For each colour, the items of the pattern whose column has it. */
static Adjacency items_by_colour(const Colouring *self)
{
    const int total = self->columns.start[self->columns.count];
    g_autofree int *start = g_new(int, total + 1);
    g_autofree int *colours = g_new(int, total + 1);

    for (int k = 0; k <= total; k++)
        start[k] = k;
    for (int k = 0; k < total; k++)
        colours[k] = self->colour[self->columns.item[k]];
    return adjacency_transpose(&(Adjacency){total, start, colours}, self->colour_count);
}

/* Each row's entries lie as MatSetValuesBlocked() wants them: by component, item, and component again. */
static void read_colour(Space *space, const Form *form, const Adjacency *items, int colour, double *entries)
{
    const Colouring *self = &finite_volume(space)->colouring;
    const Adjacency *columns = &self->columns;
    const gsize m = form->components;
    g_autofree double *u = g_new0(double, m * columns->count + 1);
    g_autofree double *response = g_new0(double, m * columns->count + 1);

    for (gsize j = 0; j < m; j++) {
        int row = 0;

        for (int node = 0; node < columns->count; node++)
            for (gsize i = 0; i < m; i++)
                u[node * m + i] = i == j && self->colour[self->first_row + node] == colour;
        space->type->apply(space, form, u, response, NULL);
        for (int n = items->start[colour]; n < items->start[colour + 1]; n++) {
            while (columns->start[row + 1] <= items->item[n])
                row++;

            double *block =
                entries + m * m * columns->start[row] + m * (items->item[n] - columns->start[row]);
            for (gsize i = 0; i < m; i++)
                block[i * m * adjacency_size(columns, row) + j] = response[row * m + i];
        }
    }
}

static Mat empty_matrix(const Colouring *self, int components, bool symmetric)
{
    const Adjacency *columns = &self->columns;
    g_autofree int *near = g_new0(int, columns->count + 1);
    g_autofree int *far = g_new0(int, columns->count + 1);
    Mat matrix;

    for (int row = 0; row < columns->count; row++) {
        for (int k = columns->start[row]; k < columns->start[row + 1]; k++) {
            const int column = columns->item[k] - self->first_row;

            if (!symmetric || column >= row)
                (column >= 0 && column < columns->count ? near : far)[row]++;
        }
    }
    PETSC(MatCreate(PETSC_COMM_WORLD, &matrix));
    PETSC(MatSetSizes(matrix, columns->count * components, columns->count * components, PETSC_DETERMINE,
                      PETSC_DETERMINE));
    PETSC(MatSetType(matrix, symmetric ? MATSBAIJ : MATBAIJ));
    PETSC(MatXAIJSetPreallocation(matrix, components, near, far, near, far));
    if (symmetric)
        PETSC(MatSetOption(matrix, MAT_IGNORE_LOWER_TRIANGULAR, PETSC_TRUE));
    return matrix;
}

Mat finite_volume_assemble(Space *space, const Form *form, bool symmetric, GError **error)
{
    Colouring *self = &finite_volume(space)->colouring;

    if (!self->colour)
        find_colouring(space, self);

    const Adjacency *columns = &self->columns;
    const gsize block = (gsize)form->components * form->components;
    g_autofree double *entries = g_new0(double, block * columns->start[columns->count] + 1);
    Adjacency items = items_by_colour(self);
    int colour = 0;

    while (colour < self->colour_count && !parallel_interrupted(error))
        read_colour(space, form, &items, colour++, entries);
    adjacency_clear(&items);
    if (colour < self->colour_count)
        return NULL;

    Mat matrix = empty_matrix(self, form->components, symmetric);
    for (int row = 0; row < columns->count; row++)
        PETSC(MatSetValuesBlocked(matrix, 1, &(int){self->first_row + row}, adjacency_size(columns, row),
                                  adjacency_row(columns, row), entries + block * columns->start[row],
                                  INSERT_VALUES));
    PETSC(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    PETSC(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    return matrix;
}
