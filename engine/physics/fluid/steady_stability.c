#include "physics/fluid/steady_stability.h"

#include "base/parallel.h"
#include "physics/fluid/derived.h"
#include "physics/fluid/iteration.h"
#include "physics/fluid/time_levels.h"
#include "physics/fluid/turbulence/wall_distance.h"

#include <glib/gi18n-lib.h>

/* Where a steady flow can feed a disturbance: where it turns or changes speed. */
typedef struct {
    double *weights; /* V |u . grad u|^2, adding up to 1 */
    double speed;    /* the greatest */
    double rate;     /* 1/s: a typical acceleration, over that speed */
} Acceleration;

static Acceleration find_acceleration(const Fluid *self)
{
    const FvMesh *fv = self->fv;
    Acceleration convective = {g_new0(double, fv->cell_count + 1)};
    double sums[2] = {0};

    for (int cell = 0; cell < fv->cell_count; cell++) {
        const Vec3 acceleration = tensor_apply(self->derived[cell].grad_u, self->now.cells[cell].u);

        convective.weights[cell] = fv->volume[cell] * vec_dot(acceleration, acceleration);
        sums[0] += convective.weights[cell];
        sums[1] += convective.weights[cell] * vec_norm(acceleration);
        convective.speed = MAX(convective.speed, vec_norm(self->now.cells[cell].u));
    }
    parallel_sum_each(sums, 2);
    convective.speed = parallel_max(convective.speed);
    for (int cell = 0; sums[0] > 0.0 && cell < fv->cell_count; cell++)
        convective.weights[cell] /= sums[0];
    convective.rate = sums[0] > 0.0 ? sums[1] / (sums[0] * convective.speed) : 0.0;
    return convective;
}

static double disturbance(const Fluid *self, const Acceleration *convective, TimeLevel steady)
{
    double sum = 0.0;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const Vec3 change = vec_sub(self->now.cells[cell].u, steady.cells[cell].u);

        sum += convective->weights[cell] * vec_dot(change, change);
    }
    return sqrt(parallel_sum(sum));
}

/* An oblique push, in proportion to the acceleration. */
static void disturb(Fluid *self, const Acceleration *convective)
{
    const double size = 1e-3;
    const Vec3 direction = vec3(0.6, 0.7, self->fv->dimension == 3 ? 0.5 : 0.0);

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const Vec3 acceleration = tensor_apply(self->derived[cell].grad_u, self->now.cells[cell].u);
        const double apply_pressure_force =
            size * MIN(vec_norm(acceleration) / convective->rate, convective->speed);

        self->old.cells[cell].u = vec_add_scaled(self->now.cells[cell].u, apply_pressure_force, direction);
    }
}

/* Follows the disturbance in windows of about one period of a wake, and compares their peaks. */
static bool disturbance_grows(Fluid *self, const Acceleration *convective, TimeLevel steady, GError **error)
{
    const int steps = 16;         /* in a window */
    const double reduction = 0.1; /* of the residual in each step */
    const double length = 0.2 / convective->rate;
    DisturbancePeaks peaks = {0};
    DisturbanceTrend trend = DISTURBANCE_UNDECIDED;

    while (trend == DISTURBANCE_UNDECIDED) {
        double peak = 0.0;

        for (int step = 0; step < steps; step++) {
            time_levels_begin_step(self, length);
            if (!iteration_solve(self, reduction, error))
                return true;
            time_levels_end_step(self, length);
            peak = MAX(peak, disturbance(self, convective, steady));
        }
        trend = flow_judge_disturbance(&peaks, peak);
    }
    return trend == DISTURBANCE_GROWS;
}

/* The greatest Reynolds number of the shear and the distance from the wall, S d^2 / nu. */
static double shear_reynolds(const Fluid *self)
{
    g_autofree double *distances = g_new0(double, self->fv->cell_count + 1);
    double greatest = 0.0;

    wall_distances(self->fv, distances);
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        greatest = MAX(greatest, G_SQRT2 * tensor_norm(tensor_symmetric(self->derived[cell].grad_u)) *
                                     pow(MIN(distances[cell], domain_length(self->fv->domain)), 2.0));
    return parallel_max(greatest) / self->viscosity;
}

bool steady_stability_check(Fluid *self, GError **error)
{
    if (self->turbulence || !section_boolean(self->section, "check-stability") ||
        flow_is_too_slow_for_instability(shear_reynolds(self)))
        return true;

    const Acceleration convective = find_acceleration(self);
    g_autofree double *weights = convective.weights;
    if (flow_is_nearly_parallel(convective.speed, convective.rate, domain_length(self->fv->domain)))
        return true;

    g_autofree FlowCell *cells = g_new(FlowCell, self->fv->cell_count + 1);
    g_autofree FlowFace *faces = g_new(FlowFace, fluid_face_count(self) + 1);
    const TimeLevel steady = {cells, faces};
    time_level_copy(self, steady, self->now);
    time_level_copy(self, self->old, self->now);
    disturb(self, &convective);

    const bool grows = disturbance_grows(self, &convective, steady, error);
    self->rate = (Backward){0};
    self->last_length = 0.0;
    time_level_copy(self, self->now, steady);
    derived_update(self);
    if (grows && !*error)
        g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                            _("the steady flow that was found is unstable, since a small disturbance to it "
                              "grows"));
    return !grows;
}
