#include "physics/fluid/fv_matrix.h"

#include "base/parallel.h"
#include "solvers/linear/factor.h"

#include <metis.h>

static void create_matrix(FvMatrix *self)
{
    const FvMesh *fv = self->fv;
    const int rows = fv->cell_count * self->width;
    const bool multigrid = self->kind == FV_MATRIX_SADDLE && !self->direct;
    g_autofree int *near = g_new0(int, fv->local_cells + 1);
    g_autofree int *far = g_new0(int, fv->local_cells + 1);

    for (const InternalFace *face = fv->internal_faces; face < fv->internal_faces + fv->internal_count;
         face++) {
        int *counts = MAX(face->owner, face->neighbour) < fv->cell_count ? near : far;

        counts[face->owner]++;
        counts[face->neighbour]++;
    }
    for (int cell = 0; cell < fv->cell_count; cell++)
        near[cell] = MIN(near[cell] + 1, fv->cell_count);
    PETSC(MatCreate(PETSC_COMM_WORLD, &self->matrix));
    PETSC(MatSetSizes(self->matrix, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
    PETSC(MatSetType(self->matrix, self->width > 1 && !multigrid ? MATBAIJ : MATAIJ));
    PETSC(MatSetBlockSize(self->matrix, self->width));
    PETSC(MatXAIJSetPreallocation(self->matrix, self->width, near, far, NULL, NULL));
    PETSC(MatSetOption(self->matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
}

static void default_option(const char *prefix, const char *name, const char *value)
{
    g_autofree char *option = g_strconcat("-", prefix, name, NULL);
    PetscBool prescribed = PETSC_FALSE;

    PETSC(PetscOptionsHasName(NULL, NULL, option, &prescribed));
    if (!prescribed)
        PETSC(PetscOptionsSetValue(NULL, option, value));
}

static void choose_multigrid(const FvMatrix *self, const char *prefix)
{
    static const char *const poisson[][2] = {
        {"pc_type", "hypre"},
        {"pc_hypre_boomeramg_coarsen_type", "HMIS"},
        {"pc_hypre_boomeramg_interp_type", "ext+i"},
        {"pc_hypre_boomeramg_P_max", "4"},
        {0},
    };
    static const char *const saddle[][2] = {
        {"pc_type", "gamg"},
        {"pc_gamg_agg_nsmooths", "0"},
        {"pc_gamg_aggressive_coarsening", "0"},
        {"pc_gamg_coarse_eq_limit", "1000"},
        {"pc_gamg_reuse_interpolation", "true"},
        {"mg_levels_ksp_type", "richardson"},
        {"mg_levels_ksp_richardson_scale", "0.8"},
        {"mg_levels_ksp_max_it", "1"},
        {"mg_levels_pc_type", "bjacobi"},
        {0},
    };

    for (const char *const(*option)[2] = self->kind == FV_MATRIX_POISSON ? poisson : saddle; **option;
         option++)
        default_option(prefix, (*option)[0], (*option)[1]);
}

FvMatrix *fv_matrix_new(const FvMesh *fv, FvMatrixKind kind, int width, bool direct, const char *prefix)
{
    const gsize block = (gsize)width * width;
    FvMatrix *self = g_new(FvMatrix, 1);

    *self = (FvMatrix){fv,
                       kind,
                       direct,
                       width,
                       .diagonal = g_new0(double, block * fv->local_cells + 1),
                       .upper = g_new0(double, block * fv->internal_count + 1),
                       .lower = g_new0(double, block * fv->internal_count + 1),
                       .right_side = g_new0(double, (gsize)width * fv->local_cells + 1),
                       .solution = g_new0(double, (gsize)width * fv->local_cells + 1),
                       .numbers = halo_global_numbers(fv->domain->facing_halo)};
    create_matrix(self);
    PETSC(KSPCreate(PETSC_COMM_WORLD, &self->solver));
    PETSC(KSPSetOptionsPrefix(self->solver, prefix));
    PETSC(KSPSetType(self->solver, kind == FV_MATRIX_POISSON            ? KSPCG
                                   : kind == FV_MATRIX_SADDLE && direct ? KSPPREONLY
                                                                        : KSPGMRES));
    if (kind != FV_MATRIX_SADDLE || !direct)
        PETSC(KSPSetNormType(self->solver, KSP_NORM_UNPRECONDITIONED));
    if (kind != FV_MATRIX_TRANSPORT && !direct)
        choose_multigrid(self, prefix);
    return self;
}

void fv_matrix_free(FvMatrix *self)
{
    PETSC(KSPDestroy(&self->solver));
    PETSC(MatDestroy(&self->matrix));
    g_free(self->diagonal);
    g_free(self->upper);
    g_free(self->lower);
    g_free(self->right_side);
    g_free(self->solution);
    g_free(self->numbers);
    g_free(self);
}

void fv_matrix_clear(FvMatrix *self)
{
    const gsize bytes = sizeof(double) * self->width * self->width;

    memset(self->diagonal, 0, bytes * self->fv->local_cells);
    memset(self->upper, 0, bytes * self->fv->internal_count);
    memset(self->lower, 0, bytes * self->fv->internal_count);
}

static void add_block(FvMatrix *self, int row, int column, const double *block)
{
    if (row < self->fv->cell_count)
        PETSC(MatSetValuesBlocked(self->matrix, 1, &self->numbers[row], 1, &self->numbers[column], block,
                                  ADD_VALUES));
}

static void fill_matrix(FvMatrix *self)
{
    const FvMesh *fv = self->fv;
    PetscBool filled = PETSC_FALSE;

    PETSC(MatAssembled(self->matrix, &filled));
    if (filled)
        PETSC(MatZeroEntries(self->matrix));
    for (int cell = 0; cell < fv->cell_count; cell++)
        add_block(self, cell, cell, fv_matrix_block(self, self->diagonal, cell));
    for (int i = 0; i < fv->internal_count; i++) {
        add_block(self, fv->internal_faces[i].owner, fv->internal_faces[i].neighbour,
                  fv_matrix_block(self, self->upper, i));
        add_block(self, fv->internal_faces[i].neighbour, fv->internal_faces[i].owner,
                  fv_matrix_block(self, self->lower, i));
    }
    PETSC(MatAssemblyBegin(self->matrix, MAT_FINAL_ASSEMBLY));
    PETSC(MatAssemblyEnd(self->matrix, MAT_FINAL_ASSEMBLY));
}

/* Nested dissection of the cells. */
static PetscErrorCode order_by_metis(Mat matrix, G_GNUC_UNUSED MatOrderingType type, IS *rows, IS *columns)
{
    const int *start = NULL;
    const int *item = NULL;
    int count = 0;
    int kept = 0;
    PetscBool done;

    PETSC(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, &count, &start, &item, &done));

    g_autofree idx_t *starts = g_new0(idx_t, count + 1);
    g_autofree idx_t *others = g_new0(idx_t, start[count] + 1);
    g_autofree idx_t *order = g_new0(idx_t, 2 * (gsize)count + 1);
    for (int row = 0; row < count; row++) {
        for (int k = start[row]; k < start[row + 1]; k++)
            if (item[k] != row)
                others[kept++] = item[k];
        starts[row + 1] = kept;
        order[row] = row;
    }
    if (kept > 0 &&
        METIS_NodeND(&(idx_t){count}, starts, others, NULL, NULL, order, order + count) != METIS_OK)
        return PETSC_ERR_MEM;
    PETSC(ISCreateGeneral(PETSC_COMM_SELF, count, order, PETSC_COPY_VALUES, rows));
    PETSC(ISDuplicate(*rows, columns));
    return MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, NULL, &start, &item, &done);
}

/* In 2-D, PETSc's own factors are much quicker to apply than those of MUMPS, whose many small messages also
 * crawl on a busy machine. So a few ranks do best to have a whole factor each. */
static bool choose_solver(FvMatrix *self)
{
    const int ranks = parallel_size();
    const bool whole = ranks == 1 || (ranks <= 4 && self->fv->domain->size.total_cells <= 600000 / ranks);
    const char *prefix = NULL;
    PC preconditioner;

    PETSC(KSPGetOptionsPrefix(self->solver, &prefix));
    if (self->direct && whole && self->fv->dimension == 2) {
        KSP own = self->solver;

        if (ranks > 1) {
            PETSC(KSPGetPC(self->solver, &preconditioner));
            PETSC(PCSetType(preconditioner, PCREDUNDANT));
            PETSC(PCRedundantGetKSP(preconditioner, &own));
        }
        PETSC(MatOrderingRegister("cells", order_by_metis));
        PETSC(KSPGetPC(own, &preconditioner));
        PETSC(PCSetType(preconditioner, PCLU));
        PETSC(PCFactorSetMatOrderingType(preconditioner, "cells"));
    } else if (self->direct) {
        preconditioner = factor_new(self->matrix, self->kind == FV_MATRIX_POISSON, prefix);
        self->prepared = preconditioner != NULL;
        if (!preconditioner)
            return false;
        PETSC(KSPSetPC(self->solver, preconditioner));
        PETSC(PCDestroy(&preconditioner));
    }
    PETSC(KSPSetFromOptions(self->solver));
    return true;
}

/* A Poisson system keeps its preconditioner until the iterations lost by that would have paid for a new one.
 */
bool fv_matrix_assemble(FvMatrix *self)
{
    const int set_up_cost = 20; /* iterations */
    const bool keep =
        self->prepared && self->kind == FV_MATRIX_POISSON && self->excess_iterations < set_up_cost;
    const bool first = !self->prepared;
    PCFailedReason failure;
    PC preconditioner;

    fill_matrix(self);
    PETSC(KSPSetOperators(self->solver, self->matrix, self->matrix));
    PETSC(KSPSetReusePreconditioner(self->solver, keep));
    if (keep)
        return true;
    self->prepared = true;
    self->fresh_iterations = self->excess_iterations = 0;
    if (first && !choose_solver(self))
        return false;
    PETSC(KSPGetPC(self->solver, &preconditioner));
    PETSC(KSPSetUp(self->solver));
    PETSC(PCGetFailedReasonRank(preconditioner, &failure));
    return !parallel_any(failure != PC_NOERROR);
}

void fv_matrix_solve(FvMatrix *self, double reduction)
{
    const int rows = self->fv->cell_count * self->width;
    const int limit = self->kind == FV_MATRIX_POISSON ? 200 : 30;
    Vec right_side;
    Vec solution;
    int iterations = 0;

    PETSC(VecCreateMPIWithArray(PETSC_COMM_WORLD, self->width, rows, PETSC_DECIDE, self->right_side,
                                &right_side));
    PETSC(
        VecCreateMPIWithArray(PETSC_COMM_WORLD, self->width, rows, PETSC_DECIDE, self->solution, &solution));
    PETSC(KSPSetTolerances(self->solver, reduction, 0.0, PETSC_DEFAULT, limit));
    PETSC(KSPSolve(self->solver, right_side, solution));
    PETSC(KSPGetIterationNumber(self->solver, &iterations));
    PETSC(VecDestroy(&right_side));
    PETSC(VecDestroy(&solution));
    halo_update(self->fv->domain->cell_halo, self->solution, self->width);

    self->iterations += iterations;
    if (self->fresh_iterations == 0)
        self->fresh_iterations = iterations;
    self->excess_iterations += MAX(iterations - self->fresh_iterations, 0);
}
