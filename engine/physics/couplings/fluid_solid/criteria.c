#include "physics/couplings/fluid_solid/criteria.h"

void coupling_record_residual(InterfaceResiduals *residuals, double residual)
{
    residuals->last = residual;
    if (++residuals->count == 1)
        residuals->first = residual;
    if (residuals->count == 1 || residual < residuals->best) {
        residuals->best = residual;
        residuals->best_at = residuals->count;
    }
}

/* With a large added mass the residual first grows by many decades, and falls only when the quasi-Newton
 * method has a secant for each unstable mode. After more growth than this, rounding leaves the secants no
 * digits. */
static const int stall_limit = 40; /* iterations in which the residual must beat its best */
static const double growth_limit = 1e12;

bool coupling_gives_up(const InterfaceResiduals *residuals, int iteration_limit)
{
    return residuals->count >= iteration_limit || residuals->count - residuals->best_at > stall_limit ||
           !(residuals->last < growth_limit * residuals->first);
}

/* The response of a solid with inertia goes as the square of the step, which this ratio changes about
 * twofold. */
static const double step_ratio_limit = 1.5;

bool coupling_steps_are_alike(double length, double last_length)
{
    return length < step_ratio_limit * last_length && last_length < step_ratio_limit * length;
}

/* The fluid's force changes by about the same part as the shape does. */
static const double negligible_motion = 0.02;

bool coupling_motion_is_negligible(double displacement, double size)
{
    return displacement < negligible_motion * size;
}
