#include "solvers/linear/factor.h"

#include "base/memory_limit.h"
#include "base/parallel.h"

double factor_memory_allowance(void)
{
    const double share = 0.3; /* of the machine: there may be two equations, and a desktop */

    return share * parallel_memory_of_rank(limit_memory());
}

static PC try_factor(Mat matrix, bool symmetric, MatSolverType package, const char *prefix)
{
    enum {
        MUMPS_EXTRA_WORKSPACE_PERCENT = 14,
        MUMPS_MEMORY_LIMIT_MEGABYTES = 23,
    };
    const double least_limit = 5e8; /* bytes; among many ranks, a few hold most of a small factor */
    g_autofree char *verbosity = g_strdup_printf("-%smat_cholmod_print", prefix);
    PCFailedReason failure;
    PC solver;
    Mat factor;

    /* CHOLMOD would warn on standard output, among the events. */
    PETSC(PetscOptionsSetValue(NULL, verbosity, "0"));
    PETSC(PCCreate(PETSC_COMM_WORLD, &solver));
    PETSC(PCSetOptionsPrefix(solver, prefix));
    PETSC(PCSetOperators(solver, matrix, matrix));
    PETSC(PCSetType(solver, symmetric ? PCCHOLESKY : PCLU));
    PETSC(PCFactorSetMatSolverType(solver, package));
    PETSC(PCSetFromOptions(solver));
    PETSC(PCFactorSetUpMatSolverType(solver));
    PETSC(PCFactorGetMatrix(solver, &factor));
    PETSC(MatMumpsSetIcntl(factor, MUMPS_EXTRA_WORKSPACE_PERCENT, 50));
    PETSC(MatMumpsSetIcntl(factor, MUMPS_MEMORY_LIMIT_MEGABYTES,
                           (int)(MAX(factor_memory_allowance(), least_limit) / 1e6)));

    const bool made = PCSetUp(solver) == 0;
    PETSC(PCGetFailedReasonRank(solver, &failure));
    if (parallel_any(!made || failure != PC_NOERROR))
        PETSC(PCDestroy(&solver));
    return solver;
}

/* CHOLMOD applies its factor twice as fast as MUMPS, but only on one rank, only to a positive definite
 * matrix of single entries, and with no limit on its memory. */
PC factor_new(Mat matrix, bool symmetric, const char *prefix)
{
    const double most_entries = 3e7;
    PetscBool plain = PETSC_FALSE;
    MatInfo info;
    PC solver = NULL;

    PETSC(PetscObjectTypeCompare((PetscObject)matrix, MATSEQAIJ, &plain));
    PETSC(MatGetInfo(matrix, MAT_LOCAL, &info));
    if (symmetric && plain && info.nz_used < most_entries)
        solver = try_factor(matrix, true, MATSOLVERCHOLMOD, prefix);
    return solver ? solver : try_factor(matrix, symmetric, MATSOLVERMUMPS, prefix);
}

void factor_shift_diagonal(Mat matrix, double shift)
{
    Vec diagonal;

    PETSC(MatCreateVecs(matrix, &diagonal, NULL));
    PETSC(MatGetDiagonal(matrix, diagonal));
    PETSC(VecScale(diagonal, 1.0 + shift));
    PETSC(MatDiagonalSet(matrix, diagonal, INSERT_VALUES));
    PETSC(VecDestroy(&diagonal));
}
