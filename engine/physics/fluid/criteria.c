#include "physics/fluid/criteria.h"

#include <glib.h>
#include <math.h>

/* Beyond these a factorisation costs more than multigrid. Its work grows as n^1.5 in 2-D, and as n^2 in 3-D.
 */
static const int direct_cell_limit_2d = 300000;
static const int direct_cell_limit_3d = 5000;

bool flow_prefers_direct_solver(int dimension, int cells)
{
    return cells < (dimension == 2 ? direct_cell_limit_2d : direct_cell_limit_3d);
}

/* PETSc's own factors are much quicker to apply than those of MUMPS, but they are serial. So a few ranks each
 * keep a copy, as long as all together take no more memory than two of the largest. */
static const int redundant_rank_limit = 4;
static const int redundant_cell_limit = 2 * direct_cell_limit_2d;

bool flow_prefers_redundant_factor(int ranks, int cells)
{
    return ranks == 1 || (ranks <= redundant_rank_limit && cells <= redundant_cell_limit / ranks);
}

/* PISO's one pass lags the convecting flux, which is sound while fluid crosses at most one cell in a step. */
static const double piso_courant_limit = 1.0;

/* A solid needs converged forces, so PISO would save nothing. The coupled matrix pays in time only where its
 * factors can be kept from step to step. */
Algorithm flow_default_algorithm(bool transient, bool direct, bool follows_solid, double max_courant)
{
    if (!follows_solid && max_courant <= piso_courant_limit)
        return ALGORITHM_PISO;
    return transient && !direct ? ALGORITHM_PIMPLE : ALGORITHM_COUPLED;
}

/* A pass that leaves more of the momentum out of balance is on a step too long for it. */
static const double piso_residual_limit = 0.02;

double flow_piso_target(double residual)
{
    return residual <= piso_residual_limit ? 0.0 : 0.1 * piso_residual_limit;
}

/* A steady flow that nothing holds back grows until rounding hides its imbalance. The ratio is far above the
 * contraction of any real passage. */
static const double runaway_speed_ratio = 1e5;

bool flow_runs_away(double speed, double speed_bound)
{
    return speed_bound > 0.0 && speed > runaway_speed_ratio * speed_bound;
}

/* A step in time can be halved, so it is given up soon. A steady flow has no such remedy, and its residual
 * rests longest where the equations are solved in turn. */
static const int transient_stall_limit = 50;
static const int coupled_stall_limit = 150;
static const int segregated_stall_limit = 500;

int flow_stall_limit(bool steady, Algorithm algorithm, bool turbulent)
{
    if (!steady)
        return transient_stall_limit;
    return algorithm == ALGORITHM_COUPLED && !turbulent ? coupled_stall_limit : segregated_stall_limit;
}

/* A residual that only creeps down, or wanders about a level, makes no progress. */
static const double progress_ratio = 0.7;

bool flow_has_stalled(LastProgress *last, int iteration, double residual, int stall_limit)
{
    if (residual < progress_ratio * last->residual)
        *last = (LastProgress){iteration, residual};
    return iteration - last->iteration > stall_limit;
}

/* What quadrature and facets may leave of conditions that do balance. */
static const double flux_tolerance = 1e-3;

bool flow_fluxes_balance(double net, double gross)
{
    return !(fabs(net) > flux_tolerance * gross);
}

/* The facets of a curved wall are tilted against a velocity along it, by about a degree. */
static const double facet_tilt = 0.02;

bool flow_crosses_face(double normal_speed, double speed)
{
    return fabs(normal_speed) > facet_tilt * speed;
}

/* Flow in a pipe is fully turbulent from the first. Behind a bluff body the wake is, well before the second.
 */
static const double turbulent_passage_reynolds = 4e3;
static const double turbulent_wake_reynolds = 2e4;

bool flow_is_probably_turbulent(double reynolds, bool in_passage)
{
    return reynolds > (in_passage ? turbulent_passage_reynolds : turbulent_wake_reynolds);
}

/* A cylinder in a channel reaches it at Re = 25, about half of that at which it sheds. */
static const double least_unstable_shear_reynolds = 150.0;

bool flow_is_too_slow_for_instability(double shear_reynolds)
{
    return shear_reynolds < least_unstable_shear_reynolds;
}

/* Streamlines that bend with a larger radius, in lengths of the domain, carry a disturbance out of it. */
static const double largest_turning_radius = 10.0;

bool flow_is_nearly_parallel(double speed, double turning_rate, double length)
{
    return !(speed < largest_turning_radius * turning_rate * length);
}

/* A stable flow may amplify a disturbance for a while as it carries it away. So growth must last for several
 * windows and be large, or else still go on when the last window ends. */
static const double least_rise = 1.02; /* a window samples its peak no better */
static const double decisive_factor = 20.0;
static const int decisive_rises = 3;
static const int final_rises = 4;
static const int window_limit = 16;

DisturbanceTrend flow_judge_disturbance(DisturbancePeaks *peaks, double peak)
{
    if (peaks->windows++ == 0)
        peaks->last = peaks->lowest = INFINITY;
    peaks->rises = peak > least_rise * peaks->last ? peaks->rises + 1 : 0;
    peaks->last = peak;
    peaks->highest = MAX(peaks->highest, peak);
    peaks->lowest = MIN(peaks->lowest, peak);
    if (peak < peaks->highest / decisive_factor ||
        (peaks->rises >= decisive_rises && peak > decisive_factor * peaks->lowest))
        return peaks->rises > 0 ? DISTURBANCE_GROWS : DISTURBANCE_DECAYS;
    if (peaks->windows < window_limit)
        return DISTURBANCE_UNDECIDED;
    return peaks->rises >= final_rises ? DISTURBANCE_GROWS : DISTURBANCE_DECAYS;
}
