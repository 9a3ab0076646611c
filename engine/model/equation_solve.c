/* The three ways to solve an equation: linear, segregated, or by Newton's method. */
#include "base/parallel.h"
#include "discretisation/segregated.h"
#include "model/equation_private.h"
#include "solvers/acceleration/secant.h"

/* Further passes remove the rounding errors of the first, and follow the load as the reactions settle. */
static bool solve_linear(Equation *self, GError **error)
{
    const int most_passes = 8;
    g_autofree double *first_u = g_memdup2(self->u, (self->size + 1) * sizeof(double));

    equation_evaluate(self);
    equation_copy(self, self->drive, self->residual);
    if (equation_converged(self, false))
        return true;
    if (secant_cancel(self->earlier, self->u, self->residual) > 0)
        equation_evaluate(self);

    int pass = 0;
    for (; !equation_converged(self, pass > 0); pass++) {
        if (pass == most_passes || !isfinite(self->norm))
            return equation_give_up(self, error);
        if (!equation_find_correction(self, 1e-10, error))
            return false;
        equation_add_scaled(self, self->u, -1.0, self->correction);
        equation_evaluate(self);
    }

    if (pass > 0 && self->physics->model->transient) {
        equation_copy(self, self->correction, self->drive);
        equation_add_scaled(self, self->correction, -1.0, self->residual);
        equation_add_scaled(self, first_u, -1.0, self->u);
        secant_add(self->earlier, first_u, self->correction);
    }
    return true;
}

static bool solve_segregated(Equation *self, GError **error)
{
    const SegregatedSettings *settings = &self->balance.segregated_settings;

    equation_evaluate(self);
    equation_copy(self, self->drive, self->residual);
    if (!self->segregated)
        self->segregated =
            segregated_new(equation_space(self), &self->balance.tangent, settings->equation_relaxation);
    for (int iteration = 0; !equation_converged(self, false); iteration++) {
        if (iteration == settings->max_corrections || !isfinite(self->norm))
            return equation_give_up(self, error);
        if (parallel_interrupted(error))
            return false;
        if (settings->accelerated)
            segregated_combine(self->segregated, iteration == 0, self->u, self->residual);
        segregated_solve(self->segregated, self->residual, self->correction);
        if (self->balance.free_motions)
            free_motions_remove(self->balance.free_motions, self->correction);
        equation_add_scaled(self, self->u, -settings->field_relaxation, self->correction);
        equation_evaluate(self);
        self->newton_iterations++;
        equation_report_residual(self, self->norm);
    }
    return true;
}

bool equation_solve_with(Equation *self, const NewtonPolicy *policy, GError **error)
{
    bool solved = false;

    if (self->balance.segregated)
        solved = solve_segregated(self, error);
    else if (!self->balance.linearise)
        solved = solve_linear(self, error);
    else
        solved = (self->started && equation_holds(self)) || equation_iterate(self, policy, error);
    self->started = true;
    return solved;
}

bool equation_solve(Equation *self, GError **error)
{
    const NewtonPolicy policy = newton_policy();

    return equation_solve_with(self, &policy, error);
}
