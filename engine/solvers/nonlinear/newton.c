/* Inexact Newton (Dembo, Eisenstat and Steihaug 1982):  K du = r(u) to a forcing term,  u -= length du. */
#include "solvers/nonlinear/newton.h"

#include <math.h>

/* Near a root it takes under ten iterations, and the residual rises for two or three while a stiff mode
 * settles. Well beyond that, a shorter load increment is the cheaper way. */
enum {
    MOST_ITERATIONS = 25,
    MOST_RISES = 6,
};

NewtonPolicy newton_policy(void)
{
    return (NewtonPolicy){MOST_ITERATIONS, MOST_RISES, line_search_in_domain};
}

void newton_policy_add(NewtonPolicy *self, NewtonHooks hooks)
{
    g_assert(self->hook_count < NEWTON_HOOKS_LIMIT);
    self->hooks[self->hook_count++] = hooks;
}

/* It falls with the residual, which keeps the convergence quadratic. A residual far above the load is that of
 * a stiff mode, and hides the soft ones unless the solve goes further. */
static double forcing_term(ResidualSize size)
{
    const double loosest = 1e-3;
    const double ratio = size.norm / size.load;

    return ratio > 1.0 && size.load > 0.0 ? loosest / (ratio * ratio) : MIN(loosest, ratio);
}

static bool find_correction(const NonlinearProblem *problem, const NewtonPolicy *policy, NewtonStep *step,
                            GError **error)
{
    const NewtonHooks *end = policy->hooks + policy->hook_count;

    for (const NewtonHooks *hooks = policy->hooks; hooks < end; hooks++)
        if (hooks->before_solve)
            hooks->before_solve(hooks->context, step);
    if (!problem->solve(problem->context, step->reduction, error))
        return false;
    for (const NewtonHooks *hooks = policy->hooks; hooks < end && !step->hopeless; hooks++)
        if (hooks->before_step && !hooks->before_step(hooks->context, step, error))
            return false;
    for (int i = 0; step->share < 1.0 && i < problem->size; i++)
        problem->correction[i] *= step->share;
    return true;
}

static Revision revise(const NonlinearProblem *problem, const NewtonPolicy *policy, ResidualSize *size)
{
    Revision gravest = REVISION_PLAIN;

    for (const NewtonHooks *hooks = policy->hooks; hooks < policy->hooks + policy->hook_count; hooks++) {
        if (!hooks->revise || !isfinite(size->norm))
            continue;

        const Revision revision = hooks->revise(hooks->context);
        gravest = MAX(gravest, revision);
        *size = problem->evaluate(problem->context);
    }
    return gravest;
}

NewtonOutcome newton_solve(const NonlinearProblem *problem, const NewtonPolicy *policy, ResidualSize size,
                           GError **error)
{
    int most_iterations = policy->most_iterations;
    double best = INFINITY;
    int rises = 0;

    for (int iteration = 0; iteration < most_iterations && rises < policy->most_rises && isfinite(size.norm);
         iteration++) {
        NewtonStep step = {iteration, size, forcing_term(size), .share = 1.0};

        if (!find_correction(problem, policy, &step, error))
            return NEWTON_FAILED;
        if (step.hopeless)
            break;
        size = (iteration > 0 ? policy->line_search : line_search_none)(problem, size.norm);

        const Revision revision = revise(problem, policy, &size);
        if (revision == REVISION_HOPELESS)
            break;
        if (!step.not_last && problem->converged(problem->context))
            return NEWTON_CONVERGED;

        most_iterations += revision == REVISION_ADVANCED;
        if (step.may_rise || revision == REVISION_ADVANCED)
            best = INFINITY;
        rises = size.norm < best ? 0 : rises + 1;
        best = MIN(best, size.norm);
        if (isfinite(size.norm))
            problem->linearise(problem->context);
    }
    return NEWTON_GAVE_UP;
}
