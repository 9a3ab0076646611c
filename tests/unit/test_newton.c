/* Newton's method on problems with known roots, and on either side of each rule by which it gives up. Each
 * rank holds one unknown of the same problem. */
#include "base/parallel.h"
#include "solvers/nonlinear/newton.h"

#include <math.h>

typedef struct {
    double (*function)(double u, double *slope);
    double u, residual, correction, slope, tangent;
    int solves;
    /* With no function: the residual falls in the first iteration, then rises so often, then falls until this
     * iteration, where it is zero. */
    int rises, last;
} Toy;

static ResidualSize evaluate(void *context)
{
    Toy *toy = context;

    if (toy->function)
        toy->residual = toy->function(toy->u, &toy->slope);
    else
        toy->residual = toy->solves == toy->last                           ? 0.0
                        : toy->solves > 1 && toy->solves <= 1 + toy->rises ? 2.0
                                                                           : 1.0 / (1 + toy->solves);
    return (ResidualSize){sqrt(parallel_dot(&toy->residual, &toy->residual, 1)), 1.0};
}

static void linearise(void *context)
{
    Toy *toy = context;

    toy->tangent = toy->function ? toy->slope : 1.0;
}

static bool solve(void *context, double reduction, GError **error)
{
    Toy *toy = context;

    g_assert_cmpfloat(reduction, <=, 1e-3);
    toy->solves++;
    toy->correction = toy->residual / toy->tangent;
    if (toy->tangent == 0.0)
        g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED, "singular");
    return toy->tangent != 0.0;
}

static bool converged(void *context)
{
    return fabs(((Toy *)context)->residual) < 1e-13;
}

static NewtonOutcome run(Toy *toy, NewtonPolicy policy)
{
    const NonlinearProblem problem = {1,        &toy->u,   &toy->residual, &toy->correction, toy,
                                      evaluate, linearise, solve,          converged};
    const ResidualSize size = evaluate(toy);
    g_autoptr(GError) error = NULL;

    linearise(toy);

    const NewtonOutcome outcome = newton_solve(&problem, &policy, size, &error);
    g_assert_true((outcome == NEWTON_FAILED) == (error != NULL));
    return outcome;
}

static NewtonPolicy searching(LineSearch line_search)
{
    NewtonPolicy policy = newton_policy();

    policy.line_search = line_search;
    return policy;
}

static void assert_root(Toy toy, NewtonPolicy policy, double root)
{
    g_assert_cmpint(run(&toy, policy), ==, NEWTON_CONVERGED);
    g_assert_cmpfloat_with_epsilon(toy.u, root, 1e-12);
}

static double square(double u, double *slope)
{
    *slope = 2.0 * u;
    return u * u - 2.0;
}

static double arctangent(double u, double *slope)
{
    *slope = 1.0 / (1.0 + u * u);
    return atan(u);
}

/* From u = 0 the first step lands on 4, and the second would land on -1.5. */
static double logarithm(double u, double *slope)
{
    *slope = u == 0.0 ? 1.0 : 1.0 / u;
    return u == 0.0 ? -4.0 : log(u);
}

/* The energy has its least values at -1 and 1, and a hump at 0. */
static double double_well(double u, double *slope)
{
    *slope = 3.0 * u * u - 1.0;
    return u * u * u - u;
}

static void check_roots(void)
{
    Toy heron = {square, 1.0}; /* 3/2, 17/12, 577/408, 665857/470832: the last is still out by 1.6e-12 */

    g_assert_cmpint(run(&heron, newton_policy()), ==, NEWTON_CONVERGED);
    g_assert_cmpint(heron.solves, ==, 5);
    g_assert_cmpfloat_with_epsilon(heron.u, G_SQRT2, 1e-15);
    g_assert_cmpint(run(&(Toy){square, 0.0}, newton_policy()), ==, NEWTON_FAILED);

    /* Whole steps diverge from beyond 1.3917. */
    assert_root((Toy){arctangent, 1.39}, newton_policy(), 0.0);
    g_assert_cmpint(run(&(Toy){arctangent, 1.40}, newton_policy()), ==, NEWTON_GAVE_UP);
    assert_root((Toy){arctangent, 2.0}, searching(line_search_backtracking), 0.0);

    g_assert_cmpint(run(&(Toy){logarithm, 0.0}, searching(line_search_none)), ==, NEWTON_GAVE_UP);
    assert_root((Toy){logarithm, 0.0}, newton_policy(), 1.0);

    /* The first step crosses the hump. */
    assert_root((Toy){double_well, 0.3}, newton_policy(), 0.0);
    assert_root((Toy){double_well, 0.3}, searching(line_search_descent), -1.0);
}

static NewtonOutcome follow(int rises, int last, NewtonHooks hooks)
{
    NewtonPolicy policy = newton_policy();

    newton_policy_add(&policy, hooks);
    return run(&(Toy){.rises = rises, .last = last}, policy);
}

static Revision revise_once(void *context)
{
    const Revision revision = *(Revision *)context;

    *(Revision *)context = REVISION_PLAIN;
    return revision;
}

static bool impose(void *context, NewtonStep *step, GError **error G_GNUC_UNUSED)
{
    *step = *(NewtonStep *)context;
    return true;
}

static NewtonHooks imposing(NewtonStep *step)
{
    return (NewtonHooks){step, .before_step = impose};
}

static void check_giving_up(void)
{
    const NewtonHooks none = {0};

    g_assert_cmpint(follow(0, 25, none), ==, NEWTON_CONVERGED);
    g_assert_cmpint(follow(0, 26, none), ==, NEWTON_GAVE_UP);
    g_assert_cmpint(follow(5, 20, none), ==, NEWTON_CONVERGED);
    g_assert_cmpint(follow(6, 20, none), ==, NEWTON_GAVE_UP);

    for (int last = 26; last <= 27; last++) {
        Revision revision = REVISION_ADVANCED;

        g_assert_cmpint(follow(0, last, (NewtonHooks){&revision, .revise = revise_once}), ==,
                        last == 26 ? NEWTON_CONVERGED : NEWTON_GAVE_UP);
    }

    Revision hopeless = REVISION_HOPELESS;
    g_assert_cmpint(follow(0, 1, (NewtonHooks){&hopeless, .revise = revise_once}), ==, NEWTON_GAVE_UP);

    NewtonStep steps[] = {{.may_rise = true}, {.not_last = true}, {.hopeless = true}};
    g_assert_cmpint(follow(6, 20, imposing(&steps[0])), ==, NEWTON_CONVERGED);
    g_assert_cmpint(follow(0, 1, imposing(&steps[1])), ==, NEWTON_GAVE_UP);
    g_assert_cmpint(follow(0, 1, imposing(&steps[2])), ==, NEWTON_GAVE_UP);
}

static void check_share(void)
{
    NewtonPolicy policy = newton_policy();
    Toy toy = {square, 1.0};

    policy.most_iterations = 1;
    newton_policy_add(&policy, imposing(&(NewtonStep){.share = 0.5}));
    run(&toy, policy);
    g_assert_cmpfloat(toy.u, ==, 1.25);
}

int main(void)
{
    parallel_start(NULL);
    check_roots();
    check_giving_up();
    check_share();
    parallel_stop();
    return 0;
}
