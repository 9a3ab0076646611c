#include "discretisation/finite_volume/vertex_solver.h"

#include "base/parallel.h"
#include "discretisation/cell_matrix.h"
#include "discretisation/finite_volume/vertex_matrix.h"
#include "discretisation/mortar/mortar_matrices.h"
#include "solvers/multigrid/multigrid.h"

struct VertexSolver {
    Interpolation interpolation; /* the scheme's */
    BlockMatrix matrix;
    Halo *joined; /* of the matrix, where the form has constraints */
    Multigrid *multigrid;
    double *load, *solution; /* each is followed by room for the unused lanes of the last point */
};

VertexSolver *vertex_solver_new(Space *space, const Form *form, bool singular, bool lean)
{
    const double most_unknowns = cell_matrix_coarsest_size(space->domain);
    VertexSolver *self = g_new0(VertexSolver, 1);

    space_rest(space);
    self->matrix = vertex_matrix(space, form,
                                 lean && parallel_sum(space->domain->size.owned_points) * form->components >
                                             most_unknowns);
    if (form->mortar)
        self->joined = mortar_add_to_vertices(form->mortar->mortar, &self->matrix);

    const gsize size = (gsize)self->matrix.upper.count * form->components + LANE_COUNT;
    self->multigrid =
        multigrid_new(&self->matrix, (MultigridOptions){form->components, most_unknowns, singular});
    if (!finite_volume(space)->interpolation.points.start)
        finite_volume(space)->interpolation = vertex_interpolation(space);
    self->interpolation = finite_volume(space)->interpolation;
    self->load = g_new0(double, size);
    self->solution = g_new0(double, size);
    return self;
}

void vertex_solver_free(VertexSolver *self)
{
    multigrid_free(self->multigrid);
    block_matrix_clear(&self->matrix);
    halo_free(self->joined);
    g_free(self->load);
    g_free(self->solution);
    g_free(self);
}

bool vertex_solver_is_multigrid(const VertexSolver *self)
{
    return multigrid_levels(self->multigrid) > 1;
}

static inline void add_correction(int m, VertexSolver *self, const Lanes *residual, Lanes *correction)
{
    const Adjacency *points = &self->interpolation.points;
    const float *weights = self->interpolation.weights;

    memset(self->load, 0, (gsize)self->matrix.upper.count * m * sizeof(double));
    for (int node = 0; node < points->count; node++) {
        const Lanes own = residual[node];

        for (int k = points->start[node]; k < points->start[node + 1]; k++)
            for (int i = 0; i < MIN(m, 3); i++)
                self->load[(gsize)points->item[k] * m + i] += weights[k] * own[i];
    }
    multigrid_apply(self->multigrid, self->load, self->solution);
    for (int node = 0; node < points->count; node++) {
        Lanes sum = {0};

        for (int k = points->start[node]; k < points->start[node + 1]; k++) {
            Lanes values;

            memcpy(&values, self->solution + (gsize)points->item[k] * m, sizeof values);
            sum += (double)weights[k] * values;
        }
        correction[node] += sum * (Lanes){1.0, m > 1, m > 2, 0.0};
    }
}

VECTORISED void vertex_solver_add(VertexSolver *self, const Lanes *residual, Lanes *correction)
{
    WITH_BLOCK_SIZE(self->matrix.block, add_correction, self, residual, correction);
}
