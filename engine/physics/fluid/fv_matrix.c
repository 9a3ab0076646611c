#include "physics/fluid/fv_matrix.h"

#include "base/parallel.h"
#include "physics/fluid/fv_solver.h"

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
    fv_solver_create(self, prefix);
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
    if (first && !fv_solver_prepare(self))
        return false;
    PETSC(KSPGetPC(self->solver, &preconditioner));
    PETSC(KSPSetUp(self->solver));
    PETSC(PCGetFailedReason(preconditioner, &failure));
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
