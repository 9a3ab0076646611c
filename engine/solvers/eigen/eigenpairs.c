/* SLEPc's Krylov-Schur method (Stewart 2001; Hernandez, Roman and Vidal 2005) finds the largest mu = 1 /
 * lambda of K^-1 W. A Krylov space holds only one shape of a repeated value, so the search is repeated, away
 * from what it has found, until nothing lower is left. The Rayleigh-Ritz values on all those vectors then
 * have the square of the vectors' error. */
#include "solvers/eigen/eigenpairs.h"

#include "base/parallel.h"

#include <glib/gi18n-lib.h>
#include <slepceps.h>

/* A value's error goes as the square of the first; the solves add little to that of a shape. */
#define SHAPE_TOLERANCE 1e-3
#define SOLVE_TOLERANCE 1e-5
/* Of the largest |mu|. Under an indefinite weight the mu crowd about zero, where they mean nothing. */
#define LEAST_SHARE 1e-3
/* Of an operator on the shapes. A little is left by the discretisation of one that is symmetric. */
#define LARGEST_SKEW 0.02

typedef struct {
    const Eigenproblem *problem;
    const Pencil *pencil;
    Mat operator;
    GPtrArray *null_space, *null_weighted; /* z and W z, with z_i . W z_j = 1 where i = j, else 0 */
    GArray *basis;                         /* Vec: orthonormal, and spans what has been found */
    GArray *found;                         /* mu, falling */
    double largest;                        /* the most that the operator has stretched a vector */
    GRand *random;
    GError *error;
} Search;

static double *vector_new(const Search *self)
{
    return g_new0(double, self->pencil->size + 1);
}

static double dot(const Search *self, const double *a, const double *b)
{
    return parallel_dot(a, b, self->pencil->size);
}

static void remove_null_space(const Search *self, double *x)
{
    for (guint k = 0; k < self->null_space->len; k++) {
        const double *z = g_ptr_array_index(self->null_space, k);
        const double share = dot(self, g_ptr_array_index(self->null_weighted, k), x);

        for (int i = 0; i < self->pencil->size; i++)
            x[i] -= share * z[i];
    }
}

static void add_null_vector(Search *self, int index)
{
    double *z = vector_new(self);
    double *weighted = vector_new(self);

    self->problem->null_vector(self->pencil->context, index, z);
    remove_null_space(self, z);
    self->pencil->weight(self->pencil->context, z, weighted);

    const double scale = 1.0 / sqrt(dot(self, z, weighted));
    for (int i = 0; i < self->pencil->size; i++) {
        z[i] *= scale;
        weighted[i] *= scale;
    }
    g_ptr_array_add(self->null_space, z);
    g_ptr_array_add(self->null_weighted, weighted);
}

/* After an error it gives zero, which ends the search. */
static PetscErrorCode apply_operator(Mat operator, Vec x, Vec result)
{
    Search *self = NULL;
    const double *from = NULL;
    double *to = NULL;

    PETSC(MatShellGetContext(operator, & self));
    PETSC(VecZeroEntries(result));
    if (self->error)
        return 0;

    g_autofree double *shape = vector_new(self);
    g_autofree double *load = vector_new(self);
    PETSC(VecGetArrayRead(x, &from));
    memcpy(shape, from, self->pencil->size * sizeof(double));
    PETSC(VecRestoreArrayRead(x, &from));

    const double squared = dot(self, shape, shape);
    remove_null_space(self, shape);
    self->pencil->weight(self->pencil->context, shape, load);
    PETSC(VecGetArray(result, &to));
    if (self->pencil->solve(self->pencil->context, load, SOLVE_TOLERANCE, to, &self->error)) {
        remove_null_space(self, to);
        self->largest = MAX(self->largest, sqrt(dot(self, to, to) / squared));
    }
    PETSC(VecRestoreArray(result, &to));
    return 0;
}

static double least_mu(const Search *self)
{
    return self->problem->kind == WEIGHT_IS_INDEFINITE ? LEAST_SHARE * self->largest : 0.0;
}

static PetscErrorCode estimate_error(EPS solver G_GNUC_UNUSED, double mu, double imaginary G_GNUC_UNUSED,
                                     double residual, double *estimate, void *context)
{
    const Search *self = context;

    *estimate = self->error || residual == 0.0 ? 0.0 : residual / MAX(fabs(mu), least_mu(self));
    if (self->problem->kind == WEIGHT_IS_INDEFINITE && mu + residual < least_mu(self))
        *estimate = 0.0;
    return 0;
}

static Vec random_start(Search *self)
{
    double *values = NULL;
    Vec start;

    PETSC(MatCreateVecs(self->operator, & start, NULL));
    PETSC(VecGetArray(start, &values));
    for (int i = 0; i < self->pencil->size; i++)
        values[i] = g_rand_double_range(self->random, -1.0, 1.0);
    PETSC(VecRestoreArray(start, &values));
    return start;
}

static int compare_falling(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* Adds the next count to the basis, and returns the largest mu among them. */
static double search_once(Search *self, int count, int unknowns)
{
    const int most_restarts = 100;
    const int spare_vectors = 7;
    const guint known = self->basis->len;
    Vec start = random_start(self);
    double highest = -INFINITY;
    int converged = 0;
    EPS solver;

    PETSC(EPSCreate(PETSC_COMM_WORLD, &solver));
    PETSC(EPSSetOperators(solver, self->operator, NULL));
    PETSC(EPSSetProblemType(solver, EPS_NHEP));
    PETSC(EPSSetWhichEigenpairs(solver, self->problem->kind == WEIGHT_IS_MASS ? EPS_LARGEST_MAGNITUDE
                                                                              : EPS_LARGEST_REAL));
    PETSC(EPSSetDimensions(solver, count, MIN(count + MAX(count / 2, spare_vectors), unknowns - (int)known),
                           PETSC_DEFAULT));
    PETSC(EPSSetTolerances(solver, SHAPE_TOLERANCE, most_restarts));
    PETSC(EPSSetConvergenceTestFunction(solver, estimate_error, self, NULL));
    PETSC(EPSKrylovSchurSetLocking(solver, PETSC_FALSE));
    PETSC(EPSSetInitialSpace(solver, 1, &start));
    PETSC(EPSSetDeflationSpace(solver, (int)known, (Vec *)self->basis->data));
    PETSC(EPSSolve(solver));
    PETSC(EPSGetConverged(solver, &converged));
    if (converged < count && !self->error)
        g_set_error(&self->error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                    _("only %d of them have settled"), (int)known + converged);

    g_array_set_size(self->basis, known + converged);
    for (int i = 0; i < converged; i++) {
        double mu = 0.0;

        PETSC(VecDuplicate(start, &g_array_index(self->basis, Vec, known + i)));
        PETSC(EPSGetEigenvalue(solver, i, &mu, NULL));
        g_array_append_val(self->found, mu);
        highest = MAX(highest, mu);
    }
    if (converged > 0)
        PETSC(EPSGetInvariantSubspace(solver, &g_array_index(self->basis, Vec, known)));
    g_array_sort(self->found, compare_falling);
    PETSC(VecDestroy(&start));
    PETSC(EPSDestroy(&solver));
    return highest;
}

static void search(Search *self, int count, int unknowns)
{
    search_once(self, count, unknowns);
    while (!self->error && (int)self->basis->len + 2 < unknowns) {
        const double last_wanted = MAX(g_array_index(self->found, double, count - 1), least_mu(self));

        if (search_once(self, 1, unknowns) <= last_wanted)
            return;
    }
}

/* V^T A V. Returns how unsymmetric it is. */
static double project_operator(const Search *self, void (*apply)(void *, const double *, double *),
                               const GPtrArray *basis, double *matrix)
{
    const gsize n = basis->len;
    g_autofree double *response = vector_new(self);
    double squared = 0.0;
    double skew = 0.0;

    for (gsize j = 0; j < n; j++) {
        apply(self->pencil->context, g_ptr_array_index(basis, j), response);
        for (gsize i = 0; i < n; i++)
            matrix[j * n + i] = dot(self, g_ptr_array_index(basis, i), response);
    }
    for (gsize j = 0; j < n; j++) {
        for (gsize i = 0; i <= j; i++) {
            skew += pow(matrix[j * n + i] - matrix[i * n + j], 2.0);
            matrix[j * n + i] = matrix[i * n + j] = 0.5 * (matrix[j * n + i] + matrix[i * n + j]);
            squared += matrix[j * n + i] * matrix[j * n + i];
        }
    }
    return sqrt(skew / squared);
}

static GPtrArray *basis_arrays(const Search *self)
{
    GPtrArray *arrays = g_ptr_array_new_with_free_func(g_free);

    for (guint k = 0; k < self->basis->len; k++) {
        const double *values = NULL;
        double *copy = vector_new(self);

        PETSC(VecGetArrayRead(g_array_index(self->basis, Vec, k), &values));
        memcpy(copy, values, self->pencil->size * sizeof(double));
        PETSC(VecRestoreArrayRead(g_array_index(self->basis, Vec, k), &values));
        remove_null_space(self, copy);
        g_ptr_array_add(arrays, copy);
    }
    return arrays;
}

/* W y = mu K y, with mu rising; the y replace the columns of W. False unless K is positive definite. */
static bool solve_dense(int n, double *weight, const double *stiffness, double *mu)
{
    const gsize bytes = sizeof(double) * n * n;
    double *entries = NULL;
    DS dense;

    PETSC(DSCreate(PETSC_COMM_SELF, &dense));
    PETSC(DSSetType(dense, DSGHEP));
    PETSC(DSAllocate(dense, n));
    PETSC(DSSetDimensions(dense, n, 0, 0));
    for (DSMatType matrix = DS_MAT_A; matrix <= DS_MAT_B; matrix++) {
        PETSC(DSGetArray(dense, matrix, &entries));
        memcpy(entries, matrix == DS_MAT_A ? weight : stiffness, bytes);
        PETSC(DSRestoreArray(dense, matrix, &entries));
    }

    const bool solved = DSSolve(dense, mu, NULL) == 0;
    PETSC(DSGetArray(dense, DS_MAT_Q, &entries));
    memcpy(weight, entries, bytes);
    PETSC(DSRestoreArray(dense, DS_MAT_Q, &entries));
    PETSC(DSDestroy(&dense));
    return solved;
}

static void add_ritz_pairs(Search *self, int count, Spectrum *spectrum)
{
    g_autoptr(GPtrArray) basis = basis_arrays(self);
    const int n = (int)basis->len;
    g_autofree double *weight = g_new0(double, (gsize)n *n);
    g_autofree double *stiffness = g_new0(double, (gsize)n *n);
    g_autofree double *mu = g_new0(double, n);

    if (project_operator(self, self->pencil->weight, basis, weight) > LARGEST_SKEW ||
        project_operator(self, self->pencil->stiffness, basis, stiffness) > LARGEST_SKEW) {
        g_set_error_literal(&self->error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                            self->problem->if_unsymmetric);
        return;
    }
    if (parallel_any(!solve_dense(n, weight, stiffness, mu))) {
        g_set_error_literal(&self->error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                            self->problem->if_indefinite);
        return;
    }
    for (int j = n - 1; j >= MAX(n - count, 0) && mu[j] > least_mu(self); j--) {
        double *shape = vector_new(self);

        for (int k = 0; k < n; k++)
            for (int i = 0; i < self->pencil->size; i++)
                shape[i] += weight[(gsize)j * n + k] * ((const double *)g_ptr_array_index(basis, k))[i];
        g_array_append_vals(spectrum->values, &(double){1.0 / mu[j]}, 1);
        g_ptr_array_add(spectrum->shapes, shape);
    }
}

static void find_all(Search *self, int count, Spectrum *spectrum)
{
    for (int index = 0; index < self->problem->null_count; index++)
        add_null_vector(self, index);
    for (guint k = 0; k < self->null_space->len && count > 0; k++, count--) {
        g_array_append_vals(spectrum->values, &(double){0.0}, 1);
        g_ptr_array_add(spectrum->shapes, g_memdup2(g_ptr_array_index(self->null_space, k),
                                                    (self->pencil->size + 1) * sizeof(double)));
    }
    if (count == 0)
        return;
    search(self, count, self->problem->unknowns - (int)self->null_space->len);
    if (!self->error && self->largest > 0.0)
        add_ritz_pairs(self, count, spectrum);
}

Spectrum *eigenpairs_find(const Eigenproblem *problem, int count, GError **error)
{
    g_autoptr(Spectrum) spectrum = g_new(Spectrum, 1);
    g_autoptr(GPtrArray) null_space = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) null_weighted = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) basis = g_array_new(FALSE, TRUE, sizeof(Vec));
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GRand) random = g_rand_new_with_seed(1 + parallel_rank());
    Search self = {problem, &problem->pencil, NULL, null_space, null_weighted, basis,
                   found,   .random = random};

    *spectrum = (Spectrum){g_array_new(FALSE, FALSE, sizeof(double)), g_ptr_array_new_with_free_func(g_free)};
    PETSC(SlepcInitializeNoArguments());
    PETSC(MatCreateShell(PETSC_COMM_WORLD, problem->pencil.size, problem->pencil.size, PETSC_DETERMINE,
                         PETSC_DETERMINE, &self, &self.operator));
    petsc_set_product(self.operator, apply_operator);
    find_all(&self, count, spectrum);
    for (guint k = 0; k < basis->len; k++)
        PETSC(VecDestroy(&g_array_index(basis, Vec, k)));
    PETSC(MatDestroy(&self.operator));
    if (!self.error)
        return g_steal_pointer(&spectrum);
    g_propagate_error(error, self.error);
    return NULL;
}

void spectrum_free(Spectrum *self)
{
    g_array_unref(self->values);
    g_ptr_array_unref(self->shapes);
    g_free(self);
}
