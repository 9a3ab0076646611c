#include "physics/fluid/motion_solver.h"

#include "base/parallel.h"
#include "solvers/linear/factor.h"
#include "solvers/linear/packages.h"

struct MotionSolver {
    const Domain *domain;
    Mat free_part, prescribed_part; /* the free rows of the stiffness, by free and by all columns */
    Vec prescribed, load, solution;
    KSP solver;
};

void cell_corner_slopes(const Domain *domain, int cell, Vec3 *slopes)
{
    const Mesh *mesh = domain->mesh;
    const int *points = adjacency_row(&mesh->cell_points, cell);
    const int count = adjacency_size(&mesh->cell_points, cell);
    g_autofree Vec3 *areas = g_new0(Vec3, count + 1);

    memset(slopes, 0, count * sizeof(Vec3));
    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const double factor = mesh_outward(mesh, face, cell) / domain->geometry->cell_volume[cell];

        face_corner_areas(mesh, face, areas);
        for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++)
            for (int a = 0; a < count; a++)
                if (points[a] == adjacency_row(&mesh->face_points, face)[k])
                    slopes[a] = vec_add_scaled(slopes[a], factor, areas[k]);
    }
}

/* The energy is the square of the mean strain, and of what a linear field misses at the corners. It is not
 * multiplied by the volume, which is what makes small cells stiff. */
static Tensor *cell_stiffness(const Domain *domain, int cell)
{
    const Mesh *mesh = domain->mesh;
    const int *points = adjacency_row(&mesh->cell_points, cell);
    const int count = adjacency_size(&mesh->cell_points, cell);
    const Vec3 middle = mesh_mean_point(mesh, points, count);
    g_autofree Vec3 *slopes = g_new0(Vec3, count + 1);
    g_autofree double *misses = g_new0(double, (gsize)count *count + 1);
    Tensor *blocks = g_new0(Tensor, (gsize)count * count + 1);
    double steepness = 0.0;

    cell_corner_slopes(domain, cell, slopes);
    for (int a = 0; a < count; a++) {
        steepness += vec_dot(slopes[a], slopes[a]) / count;
        for (int b = 0; b < count; b++)
            misses[a * count + b] =
                (a == b) - 1.0 / count - vec_dot(vec_sub(mesh->points[points[a]], middle), slopes[b]);
    }
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
            double spherical = vec_dot(slopes[a], slopes[b]);

            for (int k = 0; k < count; k++)
                spherical += steepness * misses[k * count + a] * misses[k * count + b];
            blocks[a * count + b] =
                tensor_add_spherical(tensor_add_scaled(tensor_outer(slopes[b], slopes[a]), 1.0,
                                                       tensor_outer(slopes[a], slopes[b])),
                                     spherical);
        }
    }
    return blocks;
}

static void add_block(Mat matrix, int dimension, int row, int column, Tensor block)
{
    double values[9] = {0};

    for (int i = 0; i < dimension * dimension; i++)
        values[i] = block.at[i / dimension][i % dimension];
    PETSC(MatSetValuesBlocked(matrix, 1, &row, 1, &column, values, ADD_VALUES));
}

static void add_cell(MotionSolver *self, int cell, const Tensor *freedom, const int *numbers)
{
    const Mesh *mesh = self->domain->mesh;
    const int *points = adjacency_row(&mesh->cell_points, cell);
    const int count = adjacency_size(&mesh->cell_points, cell);
    g_autofree Tensor *blocks = cell_stiffness(self->domain, cell);

    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
            const Tensor rows = tensor_product(freedom[points[a]], blocks[a * count + b]);
            Tensor both = tensor_product(rows, freedom[points[b]]);

            if (a == b)
                both = tensor_add_scaled(both, tensor_trace(blocks[a * count + b]),
                                         tensor_add_scaled(tensor_spherical(1.0), -1.0, freedom[points[a]]));
            add_block(self->prescribed_part, mesh->dimension, numbers[points[a]], numbers[points[b]], rows);
            add_block(self->free_part, mesh->dimension, numbers[points[a]], numbers[points[b]], both);
        }
    }
}

static Mat matrix_new(const Domain *domain)
{
    const Mesh *mesh = domain->mesh;
    const int owned = domain->size.owned_points;
    const int total = (int)parallel_sum(owned);
    g_autofree int *near = g_new0(int, mesh->point_count + 1);
    g_autofree int *far = g_new0(int, owned + 1);
    Mat matrix;

    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = mesh->cell_points.start[cell]; k < mesh->cell_points.start[cell + 1]; k++)
            near[mesh->cell_points.item[k]] += adjacency_size(&mesh->cell_points, cell);
    for (int point = 0; point < owned; point++) {
        far[point] = MIN(near[point], total - owned);
        near[point] = MIN(near[point], owned);
    }
    PETSC(MatCreate(PETSC_COMM_WORLD, &matrix));
    PETSC(MatSetSizes(matrix, owned * mesh->dimension, owned * mesh->dimension, PETSC_DETERMINE,
                      PETSC_DETERMINE));
    PETSC(MatSetType(matrix, MATAIJ));
    PETSC(MatSetBlockSize(matrix, mesh->dimension));
    PETSC(MatXAIJSetPreallocation(matrix, mesh->dimension, near, far, NULL, NULL));
    return matrix;
}

MotionSolver *motion_solver_new(const Domain *domain, const Tensor *freedom, bool direct)
{
    g_autofree int *numbers = halo_global_numbers(domain->point_halo);
    MotionSolver *self = g_new(MotionSolver, 1);
    PC preconditioner;

    *self = (MotionSolver){domain, matrix_new(domain), matrix_new(domain)};
    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        add_cell(self, cell, freedom, numbers);
    for (int i = 0; i < 2; i++) {
        PETSC(MatAssemblyBegin(i ? self->free_part : self->prescribed_part, MAT_FINAL_ASSEMBLY));
        PETSC(MatAssemblyEnd(i ? self->free_part : self->prescribed_part, MAT_FINAL_ASSEMBLY));
    }
    PETSC(MatCreateVecs(self->free_part, &self->solution, &self->load));
    PETSC(VecDuplicate(self->load, &self->prescribed));
    PETSC(KSPCreate(PETSC_COMM_WORLD, &self->solver));
    PETSC(KSPSetOperators(self->solver, self->free_part, self->free_part));
    preconditioner = direct ? factor_new(self->free_part, true, "mesh_") : NULL;
    direct = preconditioner != NULL;
    if (direct) {
        PETSC(KSPSetPC(self->solver, preconditioner));
        PETSC(PCDestroy(&preconditioner));
    } else {
        PETSC(KSPGetPC(self->solver, &preconditioner));
        /* The default coarsening fills the coarse levels of a 3-D mesh (De Sterck, Yang and Heys 2006). */
        PETSC(PetscOptionsInsertString(NULL, "-mesh_pc_hypre_boomeramg_coarsen_type HMIS "
                                             "-mesh_pc_hypre_boomeramg_interp_type ext+i "
                                             "-mesh_pc_hypre_boomeramg_P_max 4"));
        PETSC(PCSetType(preconditioner, package_multigrid()));
        PETSC(PCSetOptionsPrefix(preconditioner, "mesh_"));
        PETSC(PCSetFromOptions(preconditioner));
    }
    PETSC(KSPSetType(self->solver, direct ? KSPPREONLY : KSPCG));
    PETSC(KSPSetInitialGuessNonzero(self->solver, !direct));
    PETSC(KSPSetTolerances(self->solver, 1e-9, 0.0, 1e30, 500));
    return self;
}

void motion_solver_free(MotionSolver *self)
{
    PETSC(KSPDestroy(&self->solver));
    PETSC(MatDestroy(&self->free_part));
    PETSC(MatDestroy(&self->prescribed_part));
    PETSC(VecDestroy(&self->prescribed));
    PETSC(VecDestroy(&self->load));
    PETSC(VecDestroy(&self->solution));
    g_free(self);
}

void motion_solver_solve(MotionSolver *self, const Vec3 *prescribed, Vec3 *displacement)
{
    const int dimension = self->domain->mesh->dimension;
    const int count = dimension * self->domain->size.owned_points;
    double *values = NULL;

    PETSC(VecGetArray(self->prescribed, &values));
    for (int i = 0; i < count; i++)
        values[i] = -prescribed[i / dimension].at[i % dimension];
    PETSC(VecRestoreArray(self->prescribed, &values));
    PETSC(MatMult(self->prescribed_part, self->prescribed, self->load));
    PETSC(KSPSolve(self->solver, self->load, self->solution));
    PETSC(VecGetArray(self->solution, &values));
    for (int i = 0; i < count; i++)
        displacement[i / dimension].at[i % dimension] =
            prescribed[i / dimension].at[i % dimension] + values[i];
    PETSC(VecRestoreArray(self->solution, &values));
    halo_update(self->domain->point_halo, displacement, 3);
}
