#include "discretisation/finite_volume/laplacian.h"

#include "discretisation/mortar/mortar_matrices.h"
#include "discretisation/probe.h"

typedef float Singles __attribute__((vector_size(LANE_COUNT * sizeof(float))));

struct Laplacian {
    int components;
    Adjacency lower; /* for each node, its neighbours with a smaller number */
    float *coupling;
    Singles *inverse_pivot;
    float *largest_diagonal;
    Lanes *diagonal; /* until it is factorised */
};

static void couple(Laplacian *self, int node, int other, double coupling)
{
    const int k = self->lower.start[node + 1]++;

    self->lower.item[k] = other;
    self->coupling[k] = (float)coupling;
}

/* Its size sets this part's weight beside the coarse one, and changes only the count of iterations. */
static double modulus(const Space *space, const Form *form, int cell)
{
    return finite_volume(space)->variational ? form->components * form->stiffness[cell].shear
                                             : form->stiffness[cell].normal;
}

static void add_cell(Laplacian *self, const Space *space, const Form *form, int cell)
{
    const Mesh *mesh = space->domain->mesh;
    const int node = cell_node(space, cell);
    const Lanes mass = probe_cell(space, form, cell, (Jet){form_ones(form)}).value;

    self->lower.start[node + 1] = self->lower.start[node];
    for (int i = 0; i < 3; i++)
        self->diagonal[node][i] = MAX(mass[i], 0.0);
    for (int k = 0; k < adjacency_size(&mesh->cell_faces, cell); k++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[k];
        const int other = mesh_across(mesh, face, cell);

        if (other < 0)
            continue;

        const double coupling = harmonic_mean(modulus(space, form, cell), modulus(space, form, other)) *
                                space_face_conductance(space, face);
        self->diagonal[node] += coupling;
        if (other < cell)
            couple(self, node, cell_node(space, other), coupling);
    }

    for (int side = space->sides.faces.start[cell]; side < space->sides.faces.start[cell + 1]; side++) {
        const int own = side_node(space, side);
        const double coupling = modulus(space, form, cell) * space_side_conductance(space, side);
        const Projector spring = probe_side(space, form, side, 0.5 * coupling);

        self->lower.start[own + 1] = self->lower.start[own];
        couple(self, own, node, coupling);
        self->diagonal[node] += coupling;
        self->diagonal[own] =
            coupling + (Lanes){spring.column[0][0], spring.column[1][1], spring.column[2][2]};
    }
}

/* The edge of a sliver has next to no area, and yet its node tilts the quadratics around it. */
static void cover_influence(Laplacian *self, const Space *space, const Form *form, int cell)
{
    for (int node = cell_node(space, cell); node < cell_node(space, cell + 1); node++)
        for (int i = 0; i < 3; i++)
            self->diagonal[node][i] = MAX(self->diagonal[node][i], 0.5 * modulus(space, form, cell) *
                                                                       finite_volume(space)->influence[node]);
}

static void add_constraints(Laplacian *self, const Space *space, const Mortar *mortar)
{
    const Traces *traces = mortar->traces;
    g_autofree Lanes *springs = mortar_face_springs(mortar);

    for (int face = 0; face < traces->face_count; face++)
        if (traces->faces[face].rank == parallel_rank())
            self->diagonal[side_node(space, traces->faces[face].side)] += springs[face];
}

/* From the last node to the first, so that each side goes before its cell. */
static void factorise(Laplacian *self)
{
    const double least_pivot = 0.01; /* of the diagonal; a chain of cells with no support would end on zero */
    g_autofree Lanes *diagonal = g_steal_pointer(&self->diagonal);
    g_autofree Lanes *pivot = g_memdup2(diagonal, (self->lower.count + 1) * sizeof(Lanes));

    for (int node = 0; node < self->lower.count; node++)
        self->largest_diagonal[node] = (float)MAX(pivot[node][0], MAX(pivot[node][1], pivot[node][2]));
    for (int node = self->lower.count - 1; node >= 0; node--) {
        for (int i = 0; i < LANE_COUNT; i++)
            pivot[node][i] =
                i < self->components ? 1.0 / MAX(pivot[node][i], least_pivot * diagonal[node][i]) : 0.0;
        self->inverse_pivot[node] = __builtin_convertvector(pivot[node], Singles);
        for (int k = self->lower.start[node]; k < self->lower.start[node + 1]; k++)
            pivot[self->lower.item[k]] -= (double)self->coupling[k] * self->coupling[k] * pivot[node];
    }
}

Laplacian *laplacian_new(const Space *space, const Form *form)
{
    const int nodes = space->nodes->owned;
    const int most = space->domain->mesh->face_count + space->sides.owned + 1;
    Laplacian *self = g_new0(Laplacian, 1);

    self->components = form->components;
    self->lower = (Adjacency){nodes, g_new0(int, nodes + 1), g_new(int, most)};
    self->coupling = g_new(float, most);
    self->diagonal = g_new0(Lanes, nodes + 1);
    self->inverse_pivot = g_new0(Singles, nodes + 1);
    self->largest_diagonal = g_new0(float, nodes + 1);
    for (int cell = 0; cell < space->domain->size.owned_cells; cell++)
        add_cell(self, space, form, cell);
    for (int cell = 0; finite_volume(space)->influence && cell < space->domain->size.owned_cells; cell++)
        cover_influence(self, space, form, cell);
    if (form->mortar)
        add_constraints(self, space, form->mortar->mortar);
    factorise(self);
    return self;
}

void laplacian_free(Laplacian *self)
{
    adjacency_clear(&self->lower);
    g_free(self->coupling);
    g_free(self->largest_diagonal);
    g_free(self->inverse_pivot);
    g_free(self);
}

VECTORISED void laplacian_solve(const Laplacian *self, Lanes *values)
{
    const Adjacency *lower = &self->lower;

    for (int node = lower->count - 1; node >= 0; node--) {
        const Lanes value = values[node] *= __builtin_convertvector(self->inverse_pivot[node], Lanes);

        for (int k = lower->start[node]; k < lower->start[node + 1]; k++)
            values[lower->item[k]] += (double)self->coupling[k] * value;
    }
    for (int node = 0; node < lower->count; node++) {
        Lanes sum = {0};

        for (int k = lower->start[node]; k < lower->start[node + 1]; k++)
            sum += (double)self->coupling[k] * values[lower->item[k]];
        values[node] += __builtin_convertvector(self->inverse_pivot[node], Lanes) * sum;
    }
}

double laplacian_terms_squared(const Laplacian *self, const double *u)
{
    double sum = 0.0;

    for (int node = 0; node < self->lower.count; node++) {
        for (int i = 0; i < self->components; i++) {
            const double term = self->largest_diagonal[node] * *u++;

            sum += term * term;
        }
    }
    return sum;
}
