#include "discretisation/mortar/mortar_projection.h"

#include "base/integers.h"
#include "discretisation/mortar/mortar_matrices.h"
#include "discretisation/space_solver.h"
#include "solvers/linear/factor.h"

#include <petscksp.h>

typedef struct {
    int constraint;
    Lanes axis;
    double compliance; /* 1 / k */
} StiffRow;

struct MortarProjection {
    const Mortar *mortar;
    int components;
    double *inverse_diagonal; /* at the traces' nodes */
    Lanes *marked;            /* the faces' springs, as M has them */
    GArray *rows;             /* StiffRow, by constraint */
    PC factor;                /* of G, on every rank */
    Vec load, multipliers, change;
    double *remainder;
};

static void find_diagonal(MortarProjection *self, const Form *form)
{
    const Traces *traces = self->mortar->traces;
    const Space *space = traces->space;
    g_autofree double *diagonal = g_new0(double, space->nodes->owned + 1);

    space->type->solver->estimate_diagonal(space, form, diagonal);
    traces_gather(traces, 1, diagonal, self->mortar->at_nodes);
    self->inverse_diagonal = g_new(double, traces->node_count + 1);
    for (int node = 0; node < traces->node_count; node++)
        self->inverse_diagonal[node] = 1.0 / self->mortar->at_nodes[node][0];
}

MortarProjection *mortar_projection_new(const Form *form)
{
    MortarProjection *self = g_new0(MortarProjection, 1);

    self->mortar = form->mortar->mortar;
    self->components = form->components;
    self->rows = g_array_new(FALSE, FALSE, sizeof(StiffRow));
    self->remainder = g_new0(double, (gsize)self->mortar->traces->space->nodes->owned * form->components + 1);
    find_diagonal(self, form);
    mortar_projection_mark(self);
    return self;
}

static void forget_factor(MortarProjection *self)
{
    PETSC(PCDestroy(&self->factor));
    PETSC(VecDestroy(&self->load));
    PETSC(VecDestroy(&self->multipliers));
    PETSC(VecDestroy(&self->change));
}

void mortar_projection_free(MortarProjection *self)
{
    forget_factor(self);
    g_array_unref(self->rows);
    g_free(self->inverse_diagonal);
    g_free(self->marked);
    g_free(self->remainder);
    g_free(self);
}

static const StiffRow *row_at(const MortarProjection *self, guint row)
{
    return &g_array_index(self->rows, StiffRow, row);
}

/* V D^-1/2, with a column for each component of each node. */
static Mat scaled_rows(const MortarProjection *self)
{
    const Mortar *mortar = self->mortar;
    const int *start = integers_of(mortar->row_start);
    const int m = self->components;
    g_autofree int *sizes = g_new(int, self->rows->len + 1);
    Mat matrix;

    for (guint row = 0; row < self->rows->len; row++)
        sizes[row] = m * (start[row_at(self, row)->constraint + 1] - start[row_at(self, row)->constraint]);
    PETSC(MatCreateSeqAIJ(PETSC_COMM_SELF, (int)self->rows->len, m * mortar->traces->node_count, 0, sizes,
                          &matrix));
    for (guint row = 0; row < self->rows->len; row++) {
        const StiffRow *stiff = row_at(self, row);

        for (int k = start[stiff->constraint]; k < start[stiff->constraint + 1]; k++) {
            const int node = integers_of(mortar->row_nodes)[k];
            const double weight =
                g_array_index(mortar->row_weights, double, k) * sqrt(self->inverse_diagonal[node]);

            for (int i = 0; i < m; i++)
                if (fabs(stiff->axis[i]) > 1e-12)
                    PETSC(
                        MatSetValue(matrix, (int)row, node * m + i, weight * stiff->axis[i], INSERT_VALUES));
        }
    }
    PETSC(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    PETSC(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    return matrix;
}

static void factorise(MortarProjection *self)
{
    Mat scaled = scaled_rows(self);
    double *compliances = NULL;
    Mat G;

    PETSC(MatMatTransposeMult(scaled, scaled, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &G));
    PETSC(MatDestroy(&scaled));
    PETSC(MatCreateVecs(G, &self->multipliers, &self->load));
    PETSC(VecDuplicate(self->load, &self->change));
    PETSC(VecGetArray(self->load, &compliances));
    for (guint row = 0; row < self->rows->len; row++)
        compliances[row] = row_at(self, row)->compliance;
    PETSC(VecRestoreArray(self->load, &compliances));
    PETSC(MatDiagonalSet(G, self->load, ADD_VALUES));

    PETSC(PCCreate(PETSC_COMM_SELF, &self->factor));
    PETSC(PCSetOperators(self->factor, G, G));
    factor_choose_cholesky(self->factor);
    PETSC(PCSetUp(self->factor));
    PETSC(MatDestroy(&G));
}

void mortar_projection_update(MortarProjection *self)
{
    forget_factor(self);
    g_array_set_size(self->rows, 0);
    for (int constraint = 0; constraint < self->mortar->count; constraint++) {
        const PenaltySpring *spring = mortar_spring(self->mortar, constraint);

        for (int i = 0; i < self->components; i++) {
            const double excess = spring->stiffness[i] - spring->of_cells;

            if (excess > spring->of_cells)
                g_array_append_vals(
                    self->rows, &(StiffRow){constraint, lanes_from_vec(spring->axis[i]), 1.0 / excess}, 1);
        }
    }
    if (self->rows->len > 0)
        factorise(self);
}

void mortar_projection_mark(MortarProjection *self)
{
    g_free(self->marked);
    self->marked = mortar_face_springs(self->mortar);
}

bool mortar_projection_has_drifted(const MortarProjection *self)
{
    g_autofree Lanes *springs = mortar_face_springs(self->mortar);
    double change = 0.0, total = 0.0;

    for (int face = 0; face < self->mortar->traces->face_count; face++) {
        for (int i = 0; i < self->components; i++) {
            change += fabs(springs[face][i] - self->marked[face][i]);
            total += MAX(springs[face][i], self->marked[face][i]);
        }
    }
    return parallel_any(change > 0.25 * total);
}

/* G^-1 (V values - shift / k), with the values in the constraints' scratch. */
static void solve_rows(MortarProjection *self, Vec shift, Vec solution)
{
    const double *shifts = NULL;
    double *load = NULL;
    Lanes jump = {0};

    PETSC(VecGetArray(self->load, &load));
    PETSC(VecGetArrayRead(shift, &shifts));
    for (guint row = 0; row < self->rows->len; row++) {
        const StiffRow *stiff = row_at(self, row);

        if (row == 0 || stiff[-1].constraint != stiff->constraint)
            jump = mortar_jump(self->mortar, stiff->constraint, self->mortar->at_nodes);
        load[row] = lanes_dot(stiff->axis, jump) - stiff->compliance * shifts[row];
    }
    PETSC(VecRestoreArrayRead(shift, &shifts));
    PETSC(VecRestoreArray(self->load, &load));
    PETSC(PCApply(self->factor, self->load, solution));
}

/* Leaves -V^T y in the constraints' scratch. */
static void spread_rows(const MortarProjection *self, Vec y)
{
    const double *values = NULL;
    Lanes force = {0};

    memset(self->mortar->at_nodes, 0, self->mortar->traces->node_count * sizeof(Lanes));
    PETSC(VecGetArrayRead(y, &values));
    for (guint row = 0; row < self->rows->len; row++) {
        const StiffRow *stiff = row_at(self, row);

        force -= values[row] * stiff->axis;
        if (row + 1 == self->rows->len || stiff[1].constraint != stiff->constraint) {
            mortar_spread(self->mortar, stiff->constraint, force, self->mortar->at_nodes);
            force = (Lanes){0};
        }
    }
    PETSC(VecRestoreArrayRead(y, &values));
}

static void divide_by_diagonal(const MortarProjection *self)
{
    for (int node = 0; node < self->mortar->traces->node_count; node++)
        self->mortar->at_nodes[node] *= self->inverse_diagonal[node];
}

const double *mortar_projection_begin(MortarProjection *self, const double *residual)
{
    const Traces *traces = self->mortar->traces;

    if (!self->factor)
        return residual;
    traces_gather(traces, self->components, residual, self->mortar->at_nodes);
    divide_by_diagonal(self);
    PETSC(VecZeroEntries(self->change));
    solve_rows(self, self->change, self->multipliers);
    spread_rows(self, self->multipliers);
    memcpy(self->remainder, residual, (gsize)traces->space->nodes->owned * self->components * sizeof(double));
    traces_scatter(traces, self->components, self->mortar->at_nodes, self->remainder);
    return self->remainder;
}

void mortar_projection_end(MortarProjection *self, double *correction)
{
    if (!self->factor)
        return;
    traces_gather(self->mortar->traces, self->components, correction, self->mortar->at_nodes);
    solve_rows(self, self->multipliers, self->change);
    spread_rows(self, self->change);
    divide_by_diagonal(self);
    traces_scatter(self->mortar->traces, self->components, self->mortar->at_nodes, correction);
}
