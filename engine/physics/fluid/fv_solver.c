#include "physics/fluid/fv_solver.h"

#include "base/parallel.h"
#include "physics/fluid/criteria.h"
#include "solvers/linear/factor.h"

#include <metis.h>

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

void fv_solver_create(FvMatrix *self, const char *prefix)
{
    const FvMatrixKind kind = self->kind;
    const bool direct = self->direct;

    PETSC(KSPCreate(PETSC_COMM_WORLD, &self->solver));
    PETSC(KSPSetOptionsPrefix(self->solver, prefix));
    PETSC(KSPSetType(self->solver, kind == FV_MATRIX_POISSON            ? KSPCG
                                   : kind == FV_MATRIX_SADDLE && direct ? KSPPREONLY
                                                                        : KSPGMRES));
    if (kind != FV_MATRIX_SADDLE || !direct)
        PETSC(KSPSetNormType(self->solver, KSP_NORM_UNPRECONDITIONED));
    if (kind != FV_MATRIX_TRANSPORT && !direct)
        choose_multigrid(self, prefix);
}

/* Nested dissection of the cells (Karypis and Kumar, 1998). */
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

bool fv_solver_prepare(FvMatrix *self)
{
    const int ranks = parallel_size();
    const bool whole = flow_prefers_redundant_factor(ranks, self->fv->domain->size.total_cells);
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
