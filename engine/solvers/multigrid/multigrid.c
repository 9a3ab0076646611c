#include "solvers/multigrid/multigrid.h"

#include "base/parallel.h"
#include "solvers/linear/factor.h"
#include "solvers/multigrid/aggregation.h"
#include "solvers/multigrid/blending.h"

struct Multigrid {
    const BlockMatrix *matrix;
    gsize size; /* doubles on this rank */

    /* The coarsest level has a factor, or failing that a smoother alone. */
    PC factor;
    Vec load, solution;

    Smoother *smoother;
    Coarsening *coarsening;
    Multigrid *coarser;
    double *correction;
    double *coarse[4]; /* residual and solution, for two visits */
};

static void factorise(Multigrid *self, bool singular)
{
    /* Clusters of points in a line have a rotation too many, so there is always a small shift. */
    Mat matrix = block_matrix_assemble(self->matrix, singular ? 1e-10 : 1e-14);

    self->factor = factor_new(matrix, true, "coarse_");
    PETSC(MatCreateVecs(matrix, &self->solution, &self->load));
    PETSC(MatDestroy(&matrix));
}

Multigrid *multigrid_new(BlockMatrix *matrix, MultigridOptions options)
{
    const double points = parallel_sum(matrix->owned);
    Multigrid *self = g_new0(Multigrid, 1);

    self->matrix = matrix;
    self->size = (gsize)matrix->upper.count * matrix->block;
    if (points * matrix->block <= options.most_unknowns) {
        factorise(self, options.singular);
        self->smoother = self->factor ? NULL : smoother_new(matrix);
        return self;
    }

    self->smoother = smoother_new(matrix);
    self->coarsening = coarsening_new(matrix->singles ? &blending_coarsening : &aggregation_coarsening,
                                      self->smoother, options.components);
    if (parallel_sum(self->coarsening->matrix.owned) > 0.5 * points) /* many ranks, or many bodies */
        options.most_unknowns = INFINITY;
    if (matrix->singles) {
        g_clear_pointer(&self->smoother, smoother_free);
        block_matrix_forget_entries(matrix);
    }
    self->coarser = multigrid_new(&self->coarsening->matrix, options);
    self->correction = self->smoother ? g_new0(double, self->size + 1) : NULL;
    for (int i = 0; i < 4; i++)
        self->coarse[i] = g_new0(double, self->coarser->size + 1);
    return self;
}

void multigrid_free(Multigrid *self)
{
    g_clear_pointer(&self->coarser, multigrid_free);
    g_clear_pointer(&self->coarsening, coarsening_free);
    g_clear_pointer(&self->smoother, smoother_free);
    PETSC(PCDestroy(&self->factor));
    PETSC(VecDestroy(&self->load));
    PETSC(VecDestroy(&self->solution));
    g_free(self->correction);
    for (int i = 0; i < 4; i++)
        g_free(self->coarse[i]);
    g_free(self);
}

int multigrid_levels(const Multigrid *self)
{
    return self->coarser ? 1 + multigrid_levels(self->coarser) : 1;
}

static void solve_exactly(const Multigrid *self, double *residual, double *x)
{
    halo_collect(self->matrix->halo, residual, self->matrix->block);
    PETSC(VecPlaceArray(self->load, residual));
    PETSC(VecPlaceArray(self->solution, x));
    PETSC(PCApply(self->factor, self->load, self->solution));
    PETSC(VecResetArray(self->load));
    PETSC(VecResetArray(self->solution));
    halo_update(self->matrix->halo, x, self->matrix->block);
}

/* A coarser level that is not solved exactly is visited twice (a W-cycle), so that depth costs no iterations.
 */
static void solve_below(const Multigrid *self, const double *residual, double *x)
{
    const Multigrid *coarser = self->coarser;
    double *const *coarse = self->coarse;

    self->coarsening->type->restriction(self->coarsening, self->matrix, residual, coarse[0]);
    memcpy(coarse[2], coarse[0], coarser->size * sizeof(double));
    multigrid_apply(coarser, coarse[0], coarse[1]);
    if (!coarser->factor) {
        block_matrix_subtract(coarser->matrix, coarse[1], coarse[2]);
        multigrid_apply(coarser, coarse[2], coarse[3]);
        for (gsize i = 0; i < coarser->size; i++)
            coarse[1][i] += coarse[3][i];
    }
    memset(x, 0, self->size * sizeof(double));
    self->coarsening->type->prolongation(self->coarsening, self->matrix, coarse[1], x);
}

static void correct_from_below(const Multigrid *self, double *residual, double *x)
{
    solve_below(self, residual, self->correction);
    for (gsize i = 0; i < self->size; i++)
        x[i] += self->correction[i];
    block_matrix_subtract(self->matrix, self->correction, residual);
}

void multigrid_apply(const Multigrid *self, double *residual, double *x)
{
    if (self->factor) {
        solve_exactly(self, residual, x);
        return;
    }
    if (!self->smoother) {
        solve_below(self, residual, x);
        return;
    }
    smoother_up(self->smoother, residual, x);
    if (self->coarser)
        correct_from_below(self, residual, x);
    smoother_down(self->smoother, residual, x);
}
