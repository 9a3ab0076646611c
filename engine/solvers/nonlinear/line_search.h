/* How far to go along a Newton correction. */
#pragma once

#include "solvers/nonlinear/problem.h"

/* Collective. Takes a multiple of the correction from u, whose residual has this norm, and evaluates the
 * residual there. */
typedef ResidualSize (*LineSearch)(const NonlinearProblem *problem, double norm);

ResidualSize line_search_none(const NonlinearProblem *problem, double norm);
/* For a smooth residual, which may rise on the way to the root: the whole step, unless it leaves the domain.
 */
ResidualSize line_search_in_domain(const NonlinearProblem *problem, double norm);
/* For a residual with kinks: also shortens a step that raises it and overshoots the least energy. */
ResidualSize line_search_backtracking(const NonlinearProblem *problem, double norm);
/* For an energy that is not convex: goes downhill to where it stops falling, however far that is. */
ResidualSize line_search_descent(const NonlinearProblem *problem, double norm);
