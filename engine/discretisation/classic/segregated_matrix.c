#include "discretisation/classic/segregated_matrix.h"

#include "base/parallel.h"
#include "discretisation/finite_volume/finite_volume.h"
#include "discretisation/probe.h"

typedef struct {
    const Space *space;
    const Form *form;
    const int *numbers;
    GArray *rows, *columns, *values;
} Entries;

static void add_entry(Entries *entries, int node, int i, int other, int j, double value)
{
    const int row = entries->numbers[node] * entries->form->components + i;
    const int column = entries->numbers[other] * entries->form->components + j;

    if (value == 0.0)
        return;
    g_array_append_val(entries->rows, row);
    g_array_append_val(entries->columns, column);
    g_array_append_val(entries->values, value);
}

/* Adds coupling (u_first - u_second) to the node's equations. */
static void add_difference(Entries *entries, int node, int first, int second, double coupling)
{
    for (int i = 0; i < entries->form->components; i++) {
        add_entry(entries, node, i, first, i, coupling);
        add_entry(entries, node, i, second, i, -coupling);
    }
}

/* The rows mirror those of classic.c. Returns the coupling to the cell. */
static double add_side(Entries *entries, int side)
{
    const Space *space = entries->space;
    const Form *form = entries->form;
    const int cell = space->sides.cell[side];
    const int face = space_side_face(space, side);
    const int other = mesh_across(space->domain->mesh, face, cell);
    const int centre = cell_node(space, cell);
    const int node = side_node(space, side);
    const double coupling = form->stiffness[cell].normal * space_side_conductance(space, side);

    add_difference(entries, centre, centre, node, coupling);
    if (other >= 0) {
        const int twin = side_node(space, sides_at(&space->sides, other, face));

        add_difference(entries, node, node, centre, 0.5 * coupling);
        add_difference(entries, twin, node, centre, 0.5 * coupling);
        add_difference(entries, node, node, twin,
                       (form->stiffness[cell].normal + form->stiffness[other].normal) *
                           space_face_conductance(space, face));
        return coupling;
    }
    add_difference(entries, node, node, centre, coupling);
    for (int i = 0; form->side_flags[side] & SIDE_HELD && i < form->components; i++)
        for (int j = 0; j < form->components; j++)
            add_entry(entries, node, i, centre, j,
                      coupling * form->held[space->surface_start[side]].column[j][i]);
    return coupling;
}

static void add_cell(Entries *entries, int cell, double equation_relaxation)
{
    const double free_body_shift = 1e-9; /* of the diagonal; a component may be held nowhere */
    const Space *space = entries->space;
    const Form *form = entries->form;
    const Mesh *mesh = space->domain->mesh;
    const int node = cell_node(space, cell);
    const Lanes mass = probe_cell(space, form, cell, (Jet){form_ones(form)}).value;
    double diagonal = 0.0;

    for (int k = 0; k < adjacency_size(&mesh->cell_faces, cell); k++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[k];
        const int other = mesh_across(mesh, face, cell);

        if (space->domain->face_ends_zone[face]) {
            diagonal += add_side(entries, sides_at(&space->sides, cell, face));
            continue;
        }

        const double coupling = harmonic_mean(form->stiffness[cell].normal, form->stiffness[other].normal) *
                                space_face_conductance(space, face);
        add_difference(entries, node, node, cell_node(space, other), coupling);
        diagonal += coupling;
    }
    for (int i = 0; i < form->components; i++)
        add_entry(entries, node, i, node, i,
                  (diagonal * (1.0 + free_body_shift) + MAX(mass[i], 0.0)) / equation_relaxation - diagonal);
}

Mat classic_segregated_matrix(const Space *space, const Form *form, double equation_relaxation)
{
    const int size = space->nodes->owned * form->components;
    g_autofree int *numbers = halo_global_numbers(space->nodes->halo);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    Entries entries = {space, form, numbers, rows, columns, values};
    Mat matrix;

    for (int cell = 0; cell < space->domain->size.owned_cells; cell++)
        add_cell(&entries, cell, equation_relaxation);
    PETSC(MatCreate(PETSC_COMM_WORLD, &matrix));
    PETSC(MatSetSizes(matrix, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    PETSC(MatSetType(matrix, MATAIJ));
    PETSC(MatSetPreallocationCOO(matrix, values->len, (int *)rows->data, (int *)columns->data));
    PETSC(MatSetValuesCOO(matrix, (double *)values->data, ADD_VALUES));
    return matrix;
}
