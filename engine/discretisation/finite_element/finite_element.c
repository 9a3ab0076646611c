#include "discretisation/finite_element/finite_element.h"

#include "base/integers.h"
#include "discretisation/finite_element/element_matrix.h"
#include "discretisation/finite_element/element_multigrid.h"
#include "discretisation/finite_element/elements.h"
#include "discretisation/material_points.h"
#include "discretisation/mortar/traces.h"

static void set_up(Space *space)
{
    FiniteElements *self = space->data = g_new0(FiniteElements, 1);

    element_nodes_number(space);
    element_points_place(space);
    self->field = g_new0(Lanes, space->nodes->count + 1);
    self->residual = g_new0(Lanes, space->nodes->count + 1);
}

static void free_data(void *data)
{
    FiniteElements *self = data;

    g_free(self->ends);
    g_free(self->gradients);
    g_free(self->side_points);
    g_free(self->side_conductance);
    g_free(self->field);
    g_free(self->residual);
    g_free(self);
}

/* The coefficients of a cell. */
typedef struct {
    Lanes u[ELEMENT_NODE_LIMIT];
    QuadraticMap map;
} CellField;

static void expand(const Space *space, const Lanes *field, int cell, Lanes *coefficients)
{
    CellField *own = (CellField *)coefficients;

    for (int a = 0; a < lagrange_node_count(space->dimension); a++)
        own->u[a] = field[adjacency_row(&space->nodes->of_cell, cell)[a]];
    own->map = element_map(space, cell);
}

static void evaluate(const Space *space, int cell G_GNUC_UNUSED, const Lanes *coefficients, Vec3 position,
                     Lanes *value, Lanes *gradient)
{
    const CellField *own = (const CellField *)coefficients;
    const int d = space->dimension;
    const Barycentric place = element_locate(&own->map, position);
    double values[ELEMENT_NODE_LIMIT] = {0};
    Vec3 slopes[4], gradients[ELEMENT_NODE_LIMIT] = {0};

    lagrange_values(d, &place, values);
    *value = own->u[0];
    for (int a = 1; a < lagrange_node_count(d); a++)
        *value += values[a] * (own->u[a] - own->u[0]);
    if (!gradient)
        return;
    element_slopes(&own->map, &place, slopes);
    lagrange_gradients(d, &place, slopes, gradients);
    memset(gradient, 0, 3 * sizeof(Lanes));
    for (int a = 1; a < lagrange_node_count(d); a++)
        for (int j = 0; j < d; j++)
            gradient[j] += gradients[a].at[j] * (own->u[a] - own->u[0]);
}

static void add_face_neighbours(const Domain *domain, int cell, int middle, GArray *cells, guint first)
{
    const Mesh *mesh = domain->mesh;

    for (int k = mesh->cell_faces.start[cell]; k < mesh->cell_faces.start[cell + 1]; k++) {
        const int other = mesh_across(mesh, mesh->cell_faces.item[k], cell);
        bool known = other < 0 || other == middle || domain->face_ends_zone[mesh->cell_faces.item[k]];

        for (guint i = first; i < cells->len; i++)
            known |= integers_of(cells)[i] == other;
        if (!known)
            integers_add(cells, other);
    }
}

/* Two layers across faces, since a cell on the surface has too few in one to show a slope. */
static void list_neighbours(const Space *space, int cell, GArray *cells)
{
    const guint first = cells->len;

    add_face_neighbours(space->domain, cell, cell, cells, first);
    for (guint i = first, last = cells->len; i < last; i++)
        add_face_neighbours(space->domain, integers_of(cells)[i], cell, cells, first);
}

/* Adds factor (a + g . r) (b + h . r). */
static void add_product(double *terms, double factor, double a, Vec3 g, double b, Vec3 h)
{
    terms[TERM_1] += factor * a * b;
    for (int i = 0; i < 3; i++) {
        const int next = (i + 1) % 3;

        terms[TERM_X + i] += factor * (a * h.at[i] + b * g.at[i]);
        terms[TERM_XX + i] += factor * g.at[i] * h.at[i];
        terms[TERM_XY + i] += factor * (g.at[i] * h.at[next] + g.at[next] * h.at[i]);
    }
}

/* A place on the flat face stands for the place on the curved one that has its barycentric coordinates. */
static void list_trace(const Space *space, int side, GArray *items)
{
    const int d = space->dimension;
    const int cell = space->sides.cell[side];
    QuadraticMap straight = element_map(space, cell);
    Vec3 slopes[4];

    straight.curved = false;

    const Barycentric L = element_locate(&straight, space->domain->geometry->cell_centre[cell]);
    element_slopes(&straight, &L, slopes);
    for (int a = 0; a < lagrange_node_count(d); a++) {
        TraceItem item = {adjacency_row(&space->nodes->of_cell, cell)[a]};

        if (a <= d) {
            add_product(item.weights, 2.0, L.at[a], slopes[a], L.at[a] - 0.5, slopes[a]);
        } else {
            const int i = lagrange_edges[a - d - 1][0], j = lagrange_edges[a - d - 1][1];

            add_product(item.weights, 4.0, L.at[i], slopes[i], L.at[j], slopes[j]);
        }
        g_array_append_val(items, item);
    }
}

static const SpaceSolver solver = {
    .symmetric = true,
    .costs = {{12, 3.0, 1.0 / 30.0, 8}, {28, 3.0, 1.0 / 400.0, 40}},
    .assemble = elements_assemble,
    .preconditioner = &element_multigrid,
    .estimate_diagonal = elements_estimate_diagonal,
};

const SpaceType finite_element_space = {
    .name = "finite-element",
    .footprint = {5000.0, 500.0, 5000.0},
    .degree = 2,
    .curved = true,
    .mean_dilatation = true,
    .accepts = element_nodes_accept,
    .set_up = set_up,
    .free_data = free_data,
    .apply = elements_apply,
    .coefficient_count = (sizeof(CellField) + sizeof(Lanes) - 1) / sizeof(Lanes),
    .expand = expand,
    .evaluate = evaluate,
    .recover = material_points_fit,
    .recover_linear = material_points_fit_linear,
    .list_neighbours = list_neighbours,
    .list_trace = list_trace,
    .solver = &solver,
};
