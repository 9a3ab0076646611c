#include "discretisation/linear_solver.h"

#include "base/parallel.h"
#include "discretisation/mixed_pressure.h"
#include "discretisation/mortar/mortar_matrices.h"
#include "discretisation/mortar/mortar_projection.h"
#include "discretisation/space_solver.h"
#include "solvers/linear/krylov.h"

#include <float.h>

/* With the cells' pressures as unknowns, a solve in 3-D that goes well takes up to about so many. */
enum {
    MIXED_PRESSURE_ITERATIONS = 300
};

struct LinearSolver {
    LinearProblem problem;
    const PreconditionerType *type;
    void *preconditioner;
    MortarProjection *projection; /* where the form has constraints */
    Krylov *krylov;
};

static bool is_symmetric(const LinearProblem *problem)
{
    return problem->symmetric && problem->space->type->solver->symmetric;
}

static void apply(void *context, bool augmented, const double *u, double *result)
{
    const LinearProblem *problem = &((LinearSolver *)context)->problem;

    if (augmented)
        mixed_pressure_apply(problem->space, problem->form, u, result);
    else
        space_apply(problem->space, problem->form, u, result, NULL);
    if (problem->free_motions)
        free_motions_balance(problem->free_motions, result);
}

static Mat assemble(void *context, GError **error)
{
    const LinearProblem *problem = &((LinearSolver *)context)->problem;
    const Form *form = problem->form;
    Mat matrix = problem->space->type->solver->assemble(problem->space, form, is_symmetric(problem), error);

    if (matrix && form->mortar)
        mortar_add_to_matrix(form->mortar->mortar, form->components, is_symmetric(problem), &matrix);
    return matrix;
}

static void remove_free_motions(void *context, double *correction)
{
    free_motions_remove(((LinearSolver *)context)->problem.free_motions, correction);
}

static void prepare(void *context, bool low_memory)
{
    const LinearSolver *self = context;

    mixed_pressure_release(self->problem.form->mixed_pressure, true);
    self->type->prepare(self->preconditioner, self->problem.free_motions != NULL, low_memory);
    mixed_pressure_release(self->problem.form->mixed_pressure, false);
    if (self->projection)
        mortar_projection_mark(self->projection);
}

static void release(void *context)
{
    const LinearSolver *self = context;

    self->type->release(self->preconditioner);
}

static bool follow_constraints(void *context)
{
    const LinearSolver *self = context;

    mortar_projection_update(self->projection);
    return !mortar_projection_has_drifted(self->projection);
}

static void precondition(void *context, const double *residual, double *correction)
{
    const LinearSolver *self = context;

    self->type->apply(self->preconditioner,
                      self->projection ? mortar_projection_begin(self->projection, residual) : residual,
                      correction);
    if (self->projection)
        mortar_projection_end(self->projection, correction);
    if (self->problem.form->mixed_pressure)
        mixed_pressure_precondition(self->problem.space, self->problem.form, residual, correction);
}

static LinearOperator operator_of(LinearSolver *self)
{
    const Space *space = self->problem.space;
    const Form *form = self->problem.form;
    const SchemeCosts *costs = &space->type->solver->costs[space->dimension - 2];
    const double nodes = parallel_sum(space->nodes->owned);
    const double growth = space->dimension == 3 ? nodes : sqrt(nodes);
    const int m = form->components;

    return (LinearOperator){
        .size = space->nodes->owned * m,
        .symmetric = is_symmetric(&self->problem),
        .low_memory = space_is_low_memory(space),
        .factor_cost = (int)((costs->assembly + costs->factorisation * growth) * m),
        .usual_iterations = form->mixed_pressure && space->dimension == 3 ? MIXED_PRESSURE_ITERATIONS
                                                                          : costs->usual_iterations,
        .matrix_bytes = nodes * costs->row_length * m * m * sizeof(double),
        .augmented = form->mixed_pressure != NULL,
        .further_size = form->mixed_pressure ? form->mixed_pressure->count : 0,
        .gain = form->mixed_pressure ? form->mixed_pressure->gain : 1.0,
        .context = self,
        .apply = apply,
        .assemble = assemble,
        .remove_null_space = self->problem.free_motions ? remove_free_motions : NULL,
        .prepare = prepare,
        .release = release,
        .follow = form->mortar ? follow_constraints : NULL,
        .precondition = precondition,
    };
}

LinearSolver *linear_solver_new(const LinearProblem *problem)
{
    LinearSolver *self = g_new0(LinearSolver, 1);

    self->problem = *problem;
    self->type = problem->space->type->solver->preconditioner;
    self->preconditioner = self->type->create(problem->space, problem->form);
    if (problem->form->mortar)
        self->projection = mortar_projection_new(problem->form);

    const LinearOperator system = operator_of(self);
    self->krylov =
        krylov_new(&system, &(KrylovSettings){problem->name, problem->choice, problem->max_iterations,
                                              problem->report, problem->retarget, problem->context});
    return self;
}

void linear_solver_free(LinearSolver *self)
{
    krylov_free(self->krylov);
    self->type->free(self->preconditioner);
    g_clear_pointer(&self->projection, mortar_projection_free);
    g_free(self);
}

void linear_solver_changed(LinearSolver *self)
{
    krylov_changed(self->krylov);
}

void linear_solver_forget(LinearSolver *self)
{
    krylov_forget(self->krylov);
}

bool linear_solver_solve(LinearSolver *self, const double *load, double target, bool provisional,
                         double *solution, GError **error)
{
    return krylov_solve(self->krylov, load, target, provisional, solution, error);
}

double linear_solver_round_off(LinearSolver *self, const double *u)
{
    return DBL_EPSILON * sqrt(parallel_sum(self->type->terms_squared(self->preconditioner, u)));
}

int linear_solver_iterations(const LinearSolver *self)
{
    return krylov_iterations(self->krylov);
}

const char *linear_solver_method(const LinearSolver *self)
{
    if (krylov_is_direct(self->krylov))
        return "direct";
    return self->type->is_multigrid(self->preconditioner) ? "multigrid" : "two-level";
}
