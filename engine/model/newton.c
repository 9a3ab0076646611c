/* Newton's method for a balance that is not linear: its first guess, its steps and when it gives up. */
#include "base/parallel.h"
#include "model/equation_private.h"
#include "model/stability.h"

/* The residual at u, linearised about supports that stand where u has them. Moving them at once would put
 * their whole step into the cells beside them. */
static void evaluate_from_supports(Equation *self, double carried_on, bool linearise)
{
    Space *space = equation_space(self);
    const int count = space_surface_count(space);
    g_autofree Lanes *supports = g_new0(Lanes, count + 1);
    g_autofree double *zero = g_new0(double, self->size + 1);
    Form tangent = self->balance.tangent;

    for (int q = 0; q < count; q++)
        supports[q] = self->accepted_prescribed[q] + carried_on * self->last_prescribed_change[q];
    equation_evaluate_with(self, supports);
    if (linearise)
        self->balance.linearise(self->balance.context, carried_on == 0.0);

    for (int q = 0; q < count; q++)
        supports[q] = self->balance.residual.prescribed[q] - supports[q];
    tangent.prescribed = supports;
    space_apply(space, &tangent, zero, self->correction, NULL);
    equation_add_scaled(self, self->residual, 1.0, self->correction);
    equation_measure(self);
}

/* Where this step is driven as the last was, the last change is carried on in proportion. */
static void predict(Equation *self)
{
    const double alike = 0.9; /* the cosine between the two drives */
    const double last_squared = equation_dot(self, self->last_drive, self->last_drive);

    evaluate_from_supports(self, 0.0, last_squared == 0.0);
    equation_copy(self, self->drive, self->residual);

    const double overlap = equation_dot(self, self->drive, self->last_drive);
    const double proportion = overlap / last_squared;
    if (overlap > alike * self->norm * sqrt(last_squared) && proportion < 2.5) {
        equation_add_scaled(self, self->u, proportion, self->last_change);
        evaluate_from_supports(self, proportion, true);
        if (isfinite(self->norm))
            return;
        equation_copy(self, self->u, self->accepted);
    } else if (last_squared == 0.0) {
        return;
    }
    evaluate_from_supports(self, 0.0, true);
}

/* Goes downhill to where the energy stops falling, however far that is. Past a limit point Newton's
 * correction leads uphill, to an unstable root, and is turned round. */
static void descend(Equation *self)
{
    const int most_tries = 20;
    const double first_work = equation_dot(self, self->correction, self->residual);
    const double first_norm = self->norm;
    const double sense = copysign(1.0, first_work);
    double length = 0.0, next = 1.0;
    double falling = 0.0, rising = INFINITY; /* lengths on either side of the least energy */

    for (int tries = 0; tries < most_tries; tries++) {
        equation_add_scaled(self, self->u, sense * (length - next), self->correction);
        length = next;
        equation_evaluate(self);

        const double work = equation_dot(self, self->correction, self->residual) / first_work;
        if (first_work == 0.0 || fabs(work) < 0.5 || self->norm < 0.5 * first_norm)
            return;
        *(work > 0.0 ? &falling : &rising) = length;
        if (isinf(rising) && length > 100.0)
            return;
        next = isinf(rising) ? 2.0 * length : falling + (falling > 0.0 ? 0.5 : 0.25) * (rising - falling);
    }
}

/* Goes along the correction until the residual's work on it has mostly gone, which is where an energy would
 * be least. A smooth balance takes the whole step, since its residual may rise on the way to the root. */
static void search_line(Equation *self, bool may_shorten)
{
    const int most_tries = 6;
    const double first_norm = self->norm;
    const double first_work = equation_dot(self, self->correction, self->residual);
    double length = 1.0;

    equation_add_scaled(self, self->u, -1.0, self->correction);
    equation_evaluate(self);
    for (int tries = 0; may_shorten && tries < most_tries; tries++) {
        const double work = equation_dot(self, self->correction, self->residual) / first_work;

        if (isfinite(self->norm) && (!self->balance.has_kinks || self->norm < first_norm || work > -0.5))
            return;

        const double shorter = length * (isfinite(work) ? MAX(1.0 / (1.0 - work), 0.2) : 0.5);
        equation_add_scaled(self, self->u, length - shorter, self->correction);
        length = shorter;
        equation_evaluate(self);
    }
}

/* Faces that stick and slip, or yield and unload, can take turns for ever. Whether the last two of these
 * norms repeat an earlier two. */
static bool active_set_cycles(const GArray *norms)
{
    const int longest_cycle = 8;
    const double alike = 0.03;
    const double *last = &g_array_index(norms, double, norms->len - 1);

    for (int back = 2; back <= longest_cycle && back + 1 < (int)norms->len; back++)
        if (fabs(last[-back] / last[0] - 1.0) < alike && fabs(last[-back - 1] / last[-1] - 1.0) < alike &&
            fabs(last[-1] / last[0] - 1.0) > 2.0 * alike)
            return true;
    return false;
}

static bool supports_move(const Equation *self)
{
    const gsize size = space_surface_count(equation_space(self)) * sizeof(Lanes);

    return parallel_any(memcmp(self->balance.residual.prescribed, self->accepted_prescribed, size) != 0);
}

/* Returns the share of the correction that may be taken. One that turns by theta stretches by theta^2 / 2,
 * and a law that is stretched far for no reason may lose its stiffness. The step that moves the supports is
 * whole. */
static double limit_rotation(Equation *self, int iteration)
{
    const double most = 0.3; /* rad */
    /* Beyond this a slender body's old preconditioner takes bending for stretching. */
    const double outdating = 0.03;
    const double turn =
        self->balance.turn ? self->balance.turn(self->balance.context, self->correction) : 0.0;

    if (turn > outdating)
        linear_solver_forget(self->solver);
    return turn > most && (iteration > 0 || !supports_move(self)) ? most / turn : 1.0;
}

static Revision take_step(Equation *self, bool may_shorten, double longest)
{
    const Balance *balance = &self->balance;
    const double share = balance->longest_step
                             ? MIN(longest, balance->longest_step(balance->context, self->correction))
                             : longest;

    for (int i = 0; share < 1.0 && i < self->size; i++)
        self->correction[i] *= share;
    if (balance->softens && may_shorten)
        descend(self);
    else
        search_line(self, may_shorten);
    if (!balance->revise || !isfinite(self->norm))
        return REVISION_PLAIN;

    const Revision revision = balance->revise(balance->context);
    equation_evaluate(self);
    return revision;
}

/* By how much a linear solve must reduce the residual. One far above the loads is that of a stiff mode, such
 * as the stretch of a beam that has been turned, and hides what bends it. With contacts it is the penalty's.
 */
static double newton_reduction(const Equation *self)
{
    const double ratio = self->norm / self->load;

    if (!(ratio > 1.0) || self->load == 0.0)
        return MIN(1e-3, ratio);
    return self->balance.revise ? MIN(1e-3, 1e-2 / ratio) : 1e-3 / (ratio * ratio);
}

/* Along an unstable direction Newton's correction leads uphill. That part is turned round, and made long
 * enough to get away. From an unstable solution the way is toward the last stable one, which is the side that
 * an imperfection would have chosen. */
static bool steer_downhill(Equation *self, double *direction, bool *steered, GError **error)
{
    const double least_turn = 0.1; /* rad */
    double stiffness = 0.0;

    if (!stability_search(self, direction, &stiffness, error))
        return false;
    *steered = stiffness < 0.0;
    if (!*steered)
        return true;

    const double uphill = equation_dot(self, direction, self->residual) / stiffness;
    const double least = least_turn / self->balance.turn(self->balance.context, direction);
    const double side =
        equation_converged(self, true) && self->descents == 0
            ? equation_dot(self, direction, self->u) - equation_dot(self, direction, self->accepted)
            : -uphill;
    equation_add_scaled(self, self->correction, copysign(MAX(fabs(uphill), least), side) - uphill, direction);
    self->descents++;
    return true;
}

bool newton_solve(Equation *self, double *downhill, GError **error)
{
    int most_iterations = self->balance.revise || downhill ? 40 : 25;
    /* Iterations in a row that do not beat the best residual. */
    const int most_rises = self->balance.revise ? 12 : 6;
    double best = INFINITY;
    double least_load = INFINITY;
    g_autoptr(GArray) norms = g_array_new(FALSE, FALSE, sizeof(double));
    int rises = 0;
    bool was_whole = false;

    if (self->started && equation_holds(self) && !downhill)
        return true;
    if (self->started)
        self->balance.linearise(self->balance.context, false);
    else
        predict(self);

    for (int iteration = 0; iteration < most_iterations && rises < most_rises && isfinite(self->norm);
         iteration++) {
        /* A penalty that has yet to push a body out swells the loads, and with them the error that would
         * pass. */
        if (self->balance.revise && self->load > 0.0)
            self->load = least_load = MIN(least_load, self->load);

        linear_solver_changed(self->solver);
        memset(self->correction, 0, self->size * sizeof(double));
        if (self->norm > 0.5 * equation_wanted_residual(self) && self->norm > equation_round_off(self) &&
            !equation_find_correction(self, newton_reduction(self), error))
            return false;

        bool steered = false;
        if (downhill && !steer_downhill(self, downhill, &steered, error))
            return false;

        const bool cycles = self->balance.revise && !self->balance.softens &&
                            active_set_cycles(g_array_append_val(norms, self->norm));
        const double share = limit_rotation(self, iteration);
        if (share < 1.0 && was_whole && !downhill) /* the corrections grow */
            break;
        was_whole = share == 1.0;

        const Revision revision = take_step(self, iteration > 0, MIN(share, cycles ? 0.5 : 1.0));
        if (revision == REVISION_HOPELESS)
            break;
        if (revision == REVISION_ADVANCED) {
            most_iterations++;
            best = INFINITY;
        }
        if (!steered && equation_converged(self, true))
            return true;
        best = share < 1.0 || steered ? INFINITY : best;
        rises = self->norm < best ? 0 : rises + 1;
        best = MIN(best, self->norm);
        if (isfinite(self->norm))
            self->balance.linearise(self->balance.context, false);
    }
    return equation_give_up(self, error);
}
