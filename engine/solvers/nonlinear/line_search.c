/* The searches look for where the residual does no work on the correction, which is where an energy would be
 * least (Matthies and Strang 1979; Crisfield 1991). */
#include "solvers/nonlinear/line_search.h"

#include "base/parallel.h"

/* A search ends when this share of the first work is left; a closer one saves no Newton iterations. */
#define SLACK 0.5

static double work(const NonlinearProblem *problem)
{
    return parallel_dot(problem->correction, problem->residual, problem->size);
}

static ResidualSize move(const NonlinearProblem *problem, double length)
{
    for (int i = 0; i < problem->size; i++)
        problem->u[i] -= length * problem->correction[i];
    return problem->evaluate(problem->context);
}

ResidualSize line_search_none(const NonlinearProblem *problem, double norm G_GNUC_UNUSED)
{
    return move(problem, 1.0);
}

/* By the secant through the first work and the last. A finite norm under the ceiling passes. */
static ResidualSize backtrack(const NonlinearProblem *problem, double ceiling)
{
    const int most_tries = 6;
    const double deepest_cut = 0.2;
    const double first_work = work(problem);
    ResidualSize size = move(problem, 1.0);
    double length = 1.0;

    for (int tries = 0; tries < most_tries; tries++) {
        const double left = work(problem) / first_work;

        if (isfinite(size.norm) && (size.norm < ceiling || left > -SLACK))
            break;

        const double shorter = length * (isfinite(left) ? MAX(1.0 / (1.0 - left), deepest_cut) : 0.5);
        size = move(problem, shorter - length);
        length = shorter;
    }
    return size;
}

ResidualSize line_search_in_domain(const NonlinearProblem *problem, double norm G_GNUC_UNUSED)
{
    return backtrack(problem, INFINITY);
}

ResidualSize line_search_backtracking(const NonlinearProblem *problem, double norm)
{
    return backtrack(problem, norm);
}

/* Past a limit point the correction leads uphill, to an unstable root, and is turned round. */
ResidualSize line_search_descent(const NonlinearProblem *problem, double norm)
{
    const int most_tries = 20;
    const double longest = 100.0; /* corrections; the energy may have no floor */
    const double first_work = work(problem);
    const double sense = copysign(1.0, first_work);
    double length = 0.0, next = 1.0;
    double falling = 0.0, rising = INFINITY; /* lengths on either side of the least energy */
    ResidualSize size = {0};

    for (int tries = 0; tries < most_tries; tries++) {
        size = move(problem, sense * (next - length));
        length = next;

        const double left = work(problem) / first_work;
        if (first_work == 0.0 || fabs(left) < SLACK || size.norm < SLACK * norm)
            break;
        *(left > 0.0 ? &falling : &rising) = length;
        if (isinf(rising) && length > longest)
            break;
        next = isinf(rising) ? 2.0 * length : falling + (falling > 0.0 ? 0.5 : 0.25) * (rising - falling);
    }
    return size;
}
