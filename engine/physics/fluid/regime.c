/* Whether the flow is of the kind that the case takes it for: laminar, or steady. */
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/state.h"
#include "physics/fluid/turbulence/turbulence.h"
#include "physics/fluid/turbulence/wall_distance.h"

#include <glib/gi18n-lib.h>

/* The Reynolds number of the mean speed, on the hydraulic diameter of a passage or the size of a body. */
void regime_warn(Fluid *self)
{
    const double turbulent_passage = 4e3;
    const double turbulent_wake = 2e4;
    const FvMesh *fv = self->fv;
    double sums[3] = {0}; /* volume, its integral of speed, and the walls' area */
    double least[6] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}; /* of x and -x on walls */

    if (self->turbulence && self->outer_iterations > 0)
        wall_functions_warn(self);
    if (self->warned || self->turbulence)
        return;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        sums[0] += fv->volume[cell];
        sums[1] += fv->volume[cell] * vec_norm(self->now.cells[cell].u);
    }
    for (const BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++) {
        const Vec3 centre = side_centre(fv, side);

        for (int i = 0; side->kind == SIDE_WALL && i < 6; i++)
            least[i] = MIN(least[i], i < 3 ? centre.at[i] : -centre.at[i - 3]);
        sums[2] += side->kind == SIDE_WALL ? side->size : 0.0;
    }
    parallel_sum_each(sums, 3);
    parallel_min_each(least, 6);
    if (sums[2] == 0.0)
        return;

    const double diameter = 4.0 * sums[0] / sums[2];
    const double extent = vec_norm(vec3(least[0] + least[3], least[1] + least[4], least[2] + least[5]));
    const double reynolds = sums[1] / sums[0] * MIN(diameter, extent) / self->viscosity;
    self->warned = reynolds > (diameter < extent ? turbulent_passage : turbulent_wake);
    if (self->warned)
        model_warn(self->physics.model,
                   _("the Reynolds number is about %s, on a length of %s m, so the real flow is probably "
                     "turbulent; this run is laminar. Consider turbulence = k-omega-sst in [fluid]"),
                   text_of_number(100.0 * round(reynolds / 100.0)).text,
                   text_of_number(MIN(diameter, extent)).text);
}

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
        const double push = size * MIN(vec_norm(acceleration) / convective->rate, convective->speed);

        self->old.cells[cell].u = vec_add_scaled(self->now.cells[cell].u, push, direction);
    }
}

/* Follows the disturbance in windows of about one period of a wake, and compares their peaks. */
static bool disturbance_grows(Fluid *self, const Acceleration *convective, TimeLevel steady, GError **error)
{
    const int windows = 16;
    const int steps = 16;
    const double reduction = 0.1; /* of the residual in each step */
    const double length = 0.2 / convective->rate;
    double highest = 0.0;
    double lowest = INFINITY;
    double last = INFINITY;
    int rises = 0;

    for (int window = 0; window < windows; window++) {
        double peak = 0.0;

        for (int step = 0; step < steps; step++) {
            fluid_begin_step(self, length);
            if (!iteration_solve(self, reduction, error))
                return true;
            fluid_end_step(self, length);
            peak = MAX(peak, disturbance(self, convective, steady));
        }
        rises = peak > 1.02 * last ? rises + 1 : 0;
        last = peak;
        highest = MAX(highest, peak);
        lowest = MIN(lowest, peak);
        if (peak < 0.05 * highest || (rises >= 3 && peak > 20.0 * lowest))
            return rises > 0;
    }
    return rises >= 4;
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

/* The iteration can converge on a steady flow that nature would leave at once, such as a symmetric wake. Slow
 * flows, and those that hardly turn within the domain, are taken on trust. */
bool regime_check_stability(Fluid *self, GError **error)
{
    const double slow = 150.0;

    if (self->turbulence || !section_boolean(self->section, "check-stability") || shear_reynolds(self) < slow)
        return true;

    const Acceleration convective = find_acceleration(self);
    g_autofree double *weights = convective.weights;
    if (!(convective.speed < 10.0 * convective.rate * domain_length(self->fv->domain)))
        return true;

    g_autofree FlowCell *cells = g_new(FlowCell, self->fv->cell_count + 1);
    g_autofree FlowFace *faces = g_new(FlowFace, fluid_face_count(self) + 1);
    const TimeLevel steady = {cells, faces};
    fluid_copy_level(self, steady, self->now);
    fluid_copy_level(self, self->old, self->now);
    disturb(self, &convective);

    const bool grows = disturbance_grows(self, &convective, steady, error);
    self->rate = (Backward){0};
    self->last_length = 0.0;
    fluid_copy_level(self, self->now, steady);
    balance_derive(self);
    if (grows && !*error)
        g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                            _("the steady flow that was found is unstable, since a small disturbance to it "
                              "grows"));
    return !grows;
}
