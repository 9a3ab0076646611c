#include "discretisation/linear_solver.h"

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "discretisation/finite_volume/assembly.h"
#include "discretisation/finite_volume/laplacian.h"
#include "discretisation/finite_volume/vertex_solver.h"
#include "discretisation/mixed_pressure.h"
#include "discretisation/mortar/mortar_projection.h"
#include "solvers/linear/factor.h"

#include <float.h>
#include <glib/gi18n-lib.h>

struct LinearSolver {
    LinearProblem problem;
    bool symmetric, indefinite;
    bool low_memory; /* saves memory: the multigrid is lean, and GMRES restarts early and keeps no vectors */
    MixedPressure *mixed_pressure; /* the form's, while its pressures follow the other unknowns; else NULL */
    Mat operator;
    KSP krylov;
    Vec load, solution; /* they borrow the caller's arrays */

    Laplacian *laplacian;
    VertexSolver *vertices;
    MortarProjection *projection; /* where the form has constraints */
    Assembly *assembly;
    PC factor;
    bool stale;         /* the form has changed since the preconditioner was made */
    bool cannot_factor; /* it has been tried */
    int stale_waste;    /* iterations that a fresh preconditioner would have saved */
    double fresh_pace;  /* iterations for each tenfold fall, with a fresh one */
    int factor_waste;   /* iterations that a factorisation would have saved */

    int iterations;
    double target, load_norm;
    double first_residual, residual; /* since the Krylov method last started */
    bool target_is_final;
    int most, hopeless_after; /* iterations, before a factorisation takes over; 0 if none will */
    GError *interruption;
};

static PetscErrorCode apply_operator(Mat operator, Vec u, Vec result)
{
    LinearSolver *self = NULL;
    const double *from = NULL;
    double *to = NULL;

    PETSC(MatShellGetContext(operator, & self));
    PETSC(VecGetArrayRead(u, &from));
    PETSC(VecGetArrayWrite(result, &to));
    if (self->mixed_pressure)
        mixed_pressure_apply(self->problem.space, self->problem.form, from, to);
    else
        space_apply(self->problem.space, self->problem.form, from, to, NULL);
    if (self->problem.free_motions)
        free_motions_balance(self->problem.free_motions, to);
    PETSC(VecRestoreArrayWrite(result, &to));
    PETSC(VecRestoreArrayRead(u, &from));
    return 0;
}

static void apply_two_levels(LinearSolver *self, Vec residual, Vec correction)
{
    const int nodes = self->problem.space->nodes->owned;
    const int components = self->problem.form->components;
    Lanes *lanes = self->problem.space->residual;
    Lanes *sum = self->problem.space->field;
    const double *from = NULL;
    double *to = NULL;

    PETSC(VecGetArrayRead(residual, &from));
    lanes_unpack(self->projection ? mortar_projection_begin(self->projection, from) : from, components, nodes,
                 lanes);
    memcpy(sum, lanes, nodes * sizeof(Lanes));

    double time = stopwatch_now();
    laplacian_solve(self->laplacian, sum);
    time = stopwatch_lap(KERNEL_SMOOTHER, time, 0.0);
    vertex_solver_add(self->vertices, lanes, sum);
    stopwatch_lap(KERNEL_MULTIGRID, time, 0.0);
    PETSC(VecGetArrayWrite(correction, &to));
    lanes_pack(sum, components, nodes, to);
    if (self->projection)
        mortar_projection_end(self->projection, to);
    if (self->mixed_pressure)
        mixed_pressure_precondition(self->problem.space, self->problem.form, from, to);
    PETSC(VecRestoreArrayRead(residual, &from));
    PETSC(VecRestoreArrayWrite(correction, &to));
}

static PetscErrorCode apply_preconditioner(PC preconditioner, Vec residual, Vec correction)
{
    LinearSolver *self = NULL;

    PETSC(PCShellGetContext(preconditioner, &self));
    if (self->factor) {
        const double start = stopwatch_now();

        PETSC(PCApply(self->factor, residual, correction));
        stopwatch_lap(KERNEL_FACTOR, start, 0.0);
    } else {
        apply_two_levels(self, residual, correction);
    }
    if (self->problem.free_motions) {
        double *values = NULL;

        PETSC(VecGetArray(correction, &values));
        free_motions_remove(self->problem.free_motions, values);
        PETSC(VecRestoreArray(correction, &values));
    }
    return 0;
}

static void revise_target(LinearSolver *self)
{
    const double *values = NULL;
    Vec solution;

    PETSC(VecDuplicate(self->solution, &solution));
    PETSC(KSPBuildSolution(self->krylov, solution, NULL));
    PETSC(VecGetArrayRead(solution, &values));
    self->target = MAX(self->problem.retarget(self->problem.context, values), 1e-10 * self->first_residual);
    PETSC(VecRestoreArrayRead(solution, &values));
    PETSC(VecDestroy(&solution));
    self->target_is_final = true;
}

/* With pressures the system must be solved further, but not beyond what rounding allows. */
static double system_target(const LinearSolver *self)
{
    if (!self->mixed_pressure)
        return self->target;
    return MAX(self->target / self->mixed_pressure->gain, MIN(self->target, 1e-11 * self->load_norm));
}

/* Whether the pace so far would take longer than the iterations that are left. */
static bool is_hopeless(const LinearSolver *self, int iteration)
{
    return self->hopeless_after > 0 && iteration >= self->hopeless_after &&
           log(self->first_residual / self->residual) * self->most <
               log(self->first_residual / system_target(self)) * iteration / 2.0;
}

static PetscErrorCode judge(KSP krylov G_GNUC_UNUSED, int iteration, double residual,
                            KSPConvergedReason *reason, void *context)
{
    LinearSolver *self = context;

    self->residual = residual;
    if (iteration == 0 && self->load_norm == 0.0)
        self->load_norm = residual;
    if (iteration == 0)
        self->first_residual = residual;
    else
        self->problem.report(self->problem.context, residual);
    if (residual <= system_target(self) && !self->target_is_final && iteration > 0)
        revise_target(self);
    *reason = KSP_CONVERGED_ITERATING;
    if (residual <= system_target(self))
        *reason = KSP_CONVERGED_ATOL;
    else if (!isfinite(residual))
        *reason = KSP_DIVERGED_NANORINF;
    else if (is_hopeless(self, iteration))
        *reason = KSP_DIVERGED_DTOL;
    else if (self->interruption || parallel_interrupted(&self->interruption))
        *reason = KSP_DIVERGED_BREAKDOWN;
    return 0;
}

static bool uses_conjugate_gradients(const LinearSolver *self)
{
    return self->symmetric && !self->indefinite && !self->mixed_pressure;
}

static void create_krylov(LinearSolver *self)
{
    const bool conjugate = uses_conjugate_gradients(self);
    g_autofree char *prefix = g_strconcat(self->problem.name, "_", NULL);
    PC preconditioner;

    PETSC(KSPDestroy(&self->krylov));
    PETSC(KSPCreate(PETSC_COMM_WORLD, &self->krylov));
    PETSC(KSPSetOperators(self->krylov, self->operator, self->operator));
    PETSC(KSPSetType(self->krylov, conjugate ? KSPCG : KSPGMRES));
    PETSC(KSPGMRESSetRestart(self->krylov, self->low_memory ? 8 : 80));
    PETSC(KSPGMRESSetCGSRefinementType(self->krylov, KSP_GMRES_CGS_REFINE_IFNEEDED));
    PETSC(KSPSetPCSide(self->krylov, conjugate ? PC_LEFT : PC_RIGHT));
    PETSC(KSPSetNormType(self->krylov, KSP_NORM_UNPRECONDITIONED));
    PETSC(KSPSetConvergenceTest(self->krylov, judge, self, NULL));
    PETSC(KSPGetPC(self->krylov, &preconditioner));
    PETSC(PCSetType(preconditioner, PCSHELL));
    PETSC(PCShellSetContext(preconditioner, self));
    PETSC(PCShellSetApply(preconditioner, apply_preconditioner));
    PETSC(KSPSetFromOptions(self->krylov)); /* options for every equation */
    PETSC(KSPSetOptionsPrefix(self->krylov, prefix));
    PETSC(KSPSetFromOptions(self->krylov));
}

static int unknown_count(const LinearSolver *self)
{
    return self->problem.space->nodes->owned * self->problem.form->components;
}

static int pressure_count(const LinearSolver *self)
{
    return self->mixed_pressure ? self->problem.space->domain->size.owned_cells : 0;
}

static void create_system(LinearSolver *self, MixedPressure *mixed_pressure)
{
    self->mixed_pressure = mixed_pressure;

    const int size = unknown_count(self) + pressure_count(self);
    PETSC(MatDestroy(&self->operator));
    PETSC(VecDestroy(&self->load));
    PETSC(VecDestroy(&self->solution));
    PETSC(MatCreateShell(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, self,
                         &self->operator));
    PETSC(MatShellSetOperation(self->operator, MATOP_MULT, (void (*)(void))apply_operator));
    PETSC(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, PETSC_DECIDE, NULL, &self->load));
    PETSC(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, PETSC_DECIDE, NULL, &self->solution));
    create_krylov(self);
}

LinearSolver *linear_solver_new(const LinearProblem *problem)
{
    LinearSolver *self = g_new0(LinearSolver, 1);

    self->problem = *problem;
    self->symmetric = problem->symmetric && problem->space->type->symmetric;
    self->low_memory = space_is_low_memory(problem->space);
    create_system(self, problem->form->mixed_pressure);
    if (problem->form->mortar)
        self->projection = mortar_projection_new(problem->form);
    return self;
}

void linear_solver_free(LinearSolver *self)
{
    g_clear_pointer(&self->laplacian, laplacian_free);
    g_clear_pointer(&self->vertices, vertex_solver_free);
    g_clear_pointer(&self->assembly, assembly_free);
    g_clear_pointer(&self->projection, mortar_projection_free);
    PETSC(PCDestroy(&self->factor));
    PETSC(KSPDestroy(&self->krylov));
    PETSC(MatDestroy(&self->operator));
    PETSC(VecDestroy(&self->load));
    PETSC(VecDestroy(&self->solution));
    g_free(self);
}

void linear_solver_changed(LinearSolver *self)
{
    self->stale = true;
}

void linear_solver_forget(LinearSolver *self)
{
    PETSC(PCDestroy(&self->factor));
    g_clear_pointer(&self->vertices, vertex_solver_free);
    self->factor_waste = 0;
}

static double total_nodes(const LinearSolver *self)
{
    return parallel_sum(self->problem.space->nodes->owned);
}

/* About how many blocks a row of the operator has, which is about how many colours it needs. */
static int row_length(const Space *space)
{
    if (space->type->symmetric)
        return space->dimension == 2 ? 80 : 400;
    return space->dimension == 2 ? 15 : 40;
}

/* Assembling and factorising, counted in iterations. In 3-D a factorisation grows as the nodes squared. */
static int factor_cost(const LinearSolver *self)
{
    const Space *space = self->problem.space;
    const double growth = space->dimension == 3 ? total_nodes(self) / 30.0 : sqrt(total_nodes(self)) / 3.0;
    const double assembly = (space->dimension == 3 ? 2.0 : 0.5) * row_length(space);

    return (int)((assembly + growth / 3.0) * self->problem.form->components);
}

static bool matrix_fits(const LinearSolver *self)
{
    const int components = self->problem.form->components;
    const double copies = 4.0; /* ours, PETSc's, and MUMPS's with its indices */

    return total_nodes(self) * row_length(self->problem.space) * components * components * sizeof(double) *
               copies <
           factor_memory_allowance() * parallel_size();
}

static void note_fresh(LinearSolver *self)
{
    self->stale = false;
    self->stale_waste = self->factor_waste = 0;
    self->fresh_pace = 0.0;
}

/* False only when interrupted; a factorisation that fails leaves cannot_factor set. */
static bool factorise(LinearSolver *self, GError **error)
{
    PETSC(PCDestroy(&self->factor));
    self->cannot_factor = !matrix_fits(self);
    if (self->cannot_factor)
        return true;
    if (!self->assembly)
        self->assembly = assembly_new(self->problem.space);

    Mat matrix = assembly_matrix(self->assembly, self->problem.form, self->symmetric, error);
    if (!matrix)
        return false;
    if (self->problem.free_motions)
        factor_shift_diagonal(matrix, 1e-13);
    self->factor = factor_new(matrix, self->symmetric, "direct_");
    self->cannot_factor = !self->factor;
    PETSC(MatDestroy(&matrix));
    if (self->cannot_factor)
        return true;
    g_clear_pointer(&self->vertices, vertex_solver_free);
    note_fresh(self);
    return true;
}

static void make_two_levels(LinearSolver *self)
{
    const LinearProblem *problem = &self->problem;
    const int factor_waste = self->factor_waste;

    g_clear_pointer(&self->laplacian, laplacian_free);
    g_clear_pointer(&self->vertices, vertex_solver_free);
    mixed_pressure_release(self->mixed_pressure, true);
    self->laplacian = laplacian_new(problem->space, problem->form);
    self->vertices =
        vertex_solver_new(problem->space, problem->form, problem->free_motions != NULL, self->low_memory);
    mixed_pressure_release(self->mixed_pressure, false);
    note_fresh(self);
    self->factor_waste = factor_waste;
    if (self->projection)
        mortar_projection_mark(self->projection);
}

static bool may_factorise(const LinearSolver *self)
{
    return self->problem.choice != SOLVER_ITERATIVE && !self->cannot_factor && (!self->factor || self->stale);
}

/* What a solve may take with nothing wasted: a step with a factor costs several of the cheap ones. */
static int free_iterations(const LinearSolver *self)
{
    if (self->factor)
        return 2;
    if (self->problem.space->dimension == 2)
        return 8;
    return self->mixed_pressure ? 300 : 80;
}

/* How many iterations are left before a factorisation is the cheaper way. */
static int patience(const LinearSolver *self)
{
    if (!self->factor && self->problem.choice == SOLVER_DIRECT)
        return 0;
    return factor_cost(self) / (self->factor ? 3 : 1) - self->factor_waste;
}

static bool prepare(LinearSolver *self, GError **error)
{
    const int two_level_cost = 40; /* iterations */
    const double start = stopwatch_now();

    if (may_factorise(self) && patience(self) <= 0 && !factorise(self, error))
        return false;

    MixedPressure *wanted = self->factor ? NULL : self->problem.form->mixed_pressure;
    if (self->mixed_pressure != wanted)
        create_system(self, wanted);
    if (!self->factor && self->projection) {
        mortar_projection_update(self->projection);
        if (mortar_projection_has_drifted(self->projection))
            g_clear_pointer(&self->vertices, vertex_solver_free);
    }
    if (!self->factor && (!self->vertices || (self->stale && self->stale_waste > two_level_cost)))
        make_two_levels(self);
    stopwatch_lap(KERNEL_PREPARATION, start, 0.0);
    return true;
}

static int iterate(LinearSolver *self, const double *load, double *solution, bool from_zero, int most)
{
    int count = 0;

    PETSC(KSPSetInitialGuessNonzero(self->krylov, from_zero ? PETSC_FALSE : PETSC_TRUE));
    PETSC(KSPSetTolerances(self->krylov, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most));
    PETSC(VecPlaceArray(self->load, load));
    PETSC(VecPlaceArray(self->solution, solution));
    PETSC(KSPSolve(self->krylov, self->load, self->solution));
    PETSC(VecResetArray(self->load));
    PETSC(VecResetArray(self->solution));
    PETSC(KSPGetIterationNumber(self->krylov, &count));

    const double decades = MAX(log10(self->first_residual / self->residual), 0.5);
    if (!self->stale && self->fresh_pace == 0.0)
        self->fresh_pace = count / decades;
    self->stale_waste += self->stale ? MAX(count - (int)ceil(self->fresh_pace * decades), 0) : 0;
    self->factor_waste += MAX(count - free_iterations(self), 0);
    self->iterations += count;
    return count;
}

static bool solve(LinearSolver *self, const double *load, double *solution, GError **error)
{
    const int stale_limit = 200;      /* iterations; then a fresh preconditioner is tried */
    const int low_memory_limit = 100; /* then memory is spent */
    int left = self->problem.max_iterations;

    for (bool from_zero = true; prepare(self, error);) {
        int most = may_factorise(self) ? MIN(left, patience(self) + free_iterations(self)) : left;
        KSPConvergedReason reason;

        self->most = most;
        self->hopeless_after = may_factorise(self) && most < left ? free_iterations(self) + most / 5 : 0;
        if (self->stale || self->low_memory)
            most = MIN(most, self->low_memory ? low_memory_limit : stale_limit);
        left -= iterate(self, load, solution, from_zero, most);
        PETSC(KSPGetConvergedReason(self->krylov, &reason));
        if (self->interruption) {
            g_propagate_error(error, g_steal_pointer(&self->interruption));
            return false;
        }
        if (self->low_memory) {
            self->low_memory = reason > 0;
            create_krylov(self);
            if (!self->low_memory)
                g_clear_pointer(&self->vertices, vertex_solver_free);
        }
        if (reason > 0)
            return true;

        from_zero = reason != KSP_DIVERGED_ITS;
        if (from_zero && reason != KSP_DIVERGED_DTOL && uses_conjugate_gradients(self)) {
            self->indefinite = true; /* past a buckling load, say: conjugate gradients do not apply */
            create_krylov(self);
        } else if (may_factorise(self) && (from_zero || left <= 0)) {
            self->factor_waste = G_MAXINT / 2;
            left = self->problem.max_iterations;
        } else if (from_zero || left <= 0) {
            g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                        self->cannot_factor
                            ? _("the linear solver stopped after %d iterations, and the matrix is "
                                "singular or too large to factorise")
                            : _("the linear solver stopped after %d iterations"),
                        self->problem.max_iterations - left);
            return false;
        } else if (self->stale) {
            self->stale_waste = G_MAXINT / 2;
        }
    }
    return false;
}

bool linear_solver_solve(LinearSolver *self, const double *load, double target, bool provisional,
                         double *solution, GError **error)
{
    self->target = target;
    self->load_norm = 0.0;
    self->target_is_final = !provisional;
    if (!self->problem.form->mixed_pressure)
        return solve(self, load, solution, error);

    const gsize room = unknown_count(self) + self->problem.space->domain->size.owned_cells + 1;
    g_autofree double *longer_load = g_new0(double, room);
    g_autofree double *longer_solution = g_new0(double, room);

    memcpy(longer_load, load, unknown_count(self) * sizeof(double));

    const bool solved = solve(self, longer_load, longer_solution, error);
    memcpy(solution, longer_solution, unknown_count(self) * sizeof(double));
    return solved;
}

double linear_solver_round_off(LinearSolver *self, const double *u)
{
    if (!self->laplacian)
        self->laplacian = laplacian_new(self->problem.space, self->problem.form);
    return DBL_EPSILON * sqrt(parallel_sum(laplacian_terms_squared(self->laplacian, u)));
}

int linear_solver_iterations(const LinearSolver *self)
{
    return self->iterations;
}

const char *linear_solver_method(const LinearSolver *self)
{
    if (self->factor)
        return "direct";
    return self->vertices && vertex_solver_is_multigrid(self->vertices) ? "multigrid" : "two-level";
}
