#include "physics/fluid/fv_solver.h"

#include "base/parallel.h"
#include "physics/fluid/criteria.h"
#include "solvers/linear/factor.h"
#include "solvers/linear/packages.h"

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
        {"pc_hypre_boomeramg_coarsen_type", "HMIS"},
        {"pc_hypre_boomeramg_interp_type", "ext+i"},
        {"pc_hypre_boomeramg_P_max", "4"},
        {0},
    };
    static const char *const saddle[][2] = {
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

    default_option(prefix, "pc_type", self->kind == FV_MATRIX_POISSON ? package_multigrid() : PCGAMG);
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

bool fv_solver_prepare(FvMatrix *self)
{
    const int ranks = parallel_size();
    const bool whole = flow_prefers_redundant_factor(ranks, self->fv->domain->size.total_cells);
    const char *prefix = NULL;
    PC preconditioner;

    PETSC(KSPGetOptionsPrefix(self->solver, &prefix));
    if (self->direct && whole && self->fv->dimension == 2) {
        PETSC(KSPGetPC(self->solver, &preconditioner));
        factor_on_each_rank(preconditioner);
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
