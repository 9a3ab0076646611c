/* An elastic body at rest at finite strain has several equilibria past a buckling load, and none nearby past
 * a limit point. It is brought to a stable one. */
#include "physics/solid/buckling.h"

#include "base/error.h"
#include "base/text.h"
#include "model/stability.h"
#include "physics/solid/contact/active_set.h"
#include "physics/solid/rotation_limit.h"

/* A search costs about two Newton iterations, so short time steps share one: this is the change of the loads
 * by which it may be late. */
#define NOTABLE_CHANGE 0.1
/* Of a step. An increment that still fails after five halvings has most likely met a limit point. */
#define SHORT_INCREMENT 0.04
/* rad: a shorter step along an unstable direction would take many iterations to get away. */
#define ESCAPE_ROTATION 0.1

/* The way to a distant shape is taken in limited rotations. */
enum {
    MOST_DESCENT_ITERATIONS = 40
};

/* Newton's method that leaves wherever the tangent is unstable, at several times the cost. */
typedef struct {
    Solid *solid;
    double *direction; /* of stability_search() */
    int count;         /* of the steps that were steered */
} Descent;

bool buckling_search_is_due(double load, double last_searched_load)
{
    return fabs(load - last_searched_load) > NOTABLE_CHANGE * last_searched_load;
}

bool buckling_suspects_limit_point(double increment)
{
    return increment <= SHORT_INCREMENT;
}

/* Along an unstable direction Newton's correction leads uphill. That part is turned round, and made long
 * enough to get away: a direction of negative curvature, as in More and Sorensen (1979). From an unstable
 * solution the way is toward the last stable one, which is the side that an imperfection would have chosen.
 */
static bool steer_downhill(void *context, NewtonStep *step, GError **error)
{
    Descent *self = context;
    Equation *equation = self->solid->physics.equation;
    const double *direction = self->direction;
    double stiffness = 0.0;

    if (!stability_search(equation, self->direction, &stiffness, error))
        return false;
    if (!(stiffness < 0.0))
        return true;

    const double uphill = equation_dot(equation, direction, equation->residual) / stiffness;
    const double least = ESCAPE_ROTATION / solid_rotation(self->solid, direction);
    const double side = equation_converged(equation, true) && self->count == 0
                            ? equation_dot(equation, direction, equation->u) -
                                  equation_dot(equation, direction, equation->accepted)
                            : -uphill;
    equation_add_scaled(equation, equation->correction, copysign(MAX(fabs(uphill), least), side) - uphill,
                        direction);
    self->count++;
    step->may_rise = step->not_last = true;
    return true;
}

static bool descend(Descent *self, GError **error)
{
    Equation *equation = self->solid->physics.equation;
    RotationLimit rotation = {self->solid, .may_grow = true};
    NewtonPolicy policy = newton_policy();

    /* Just past a buckling load the residual rises and falls many times, and no shorter increment helps. */
    policy.most_iterations = policy.most_rises = MOST_DESCENT_ITERATIONS;
    newton_policy_add(&policy, (NewtonHooks){self, .before_step = steer_downhill});
    newton_policy_add(&policy, rotation_limit_hooks(&rotation));
    if (equation->started)
        equation_holds(equation);

    const bool solved = equation_iterate(equation, &policy, error);
    if (self->count > 0)
        equation_forget_trend(equation);
    return solved;
}

static bool find_nearest_root(Solid *self, GError **error)
{
    RotationLimit rotation = {self};
    NewtonPolicy policy = newton_policy();
    ActiveSet active_set;

    if (solid_is_plastic(self))
        policy.line_search = line_search_backtracking;
    if (self->finite)
        newton_policy_add(&policy, rotation_limit_hooks(&rotation));
    if (self->contacts)
        active_set_join(&active_set, self->contacts, &policy);
    return equation_solve_with(self->physics.equation, &policy, error);
}

/* With plasticity, friction or a fluid the tangent does not settle stability; [modes] studies the body as it
 * is. */
static bool may_buckle(const Solid *self)
{
    const Model *model = self->physics.model;

    return self->finite && !self->inertia && !self->contacts && !(self->materials->any & LAW_PLASTIC) &&
           !model->wetted.traction && !self->physics.equation->balance.segregated &&
           !case_section(model->problem, "modes");
}

static bool is_due(const Solid *self, const Step *step)
{
    const Section *time = case_section(self->physics.model->problem, "time");

    return step->to == 1.0 && (!time || step->end == section_number(time, "end") ||
                               buckling_search_is_due(self->physics.equation->load, self->stable_load));
}

static bool is_failure_to_converge(GError **error)
{
    return g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED);
}

static void warn_of_buckling(Solid *self, const Step *step)
{
    if (!self->warned_of_buckling)
        model_warn(
            self->physics.model,
            _("the body buckles or snaps through under the loads of t = %s s; the result is a stable shape "
              "beyond that, and there may be others"),
            text_of_number(step->end).text);
    self->warned_of_buckling = true;
}

static bool leave_if_unstable(Solid *self, const Step *step, GError **error)
{
    Equation *equation = self->physics.equation;
    g_autofree double *direction = g_new0(double, equation->size + 1);
    g_autofree double *unstable = g_memdup2(equation->u, (equation->size + 1) * sizeof(double));
    double stiffness = 0.0;

    self->stable_load = equation->load;
    solid_linearise(self, true);
    krylov_changed(equation->solver);
    if (stability_search(equation, direction, &stiffness, error) &&
        (stiffness == 0.0 || descend(&(Descent){self, direction}, error))) {
        if (stiffness < 0.0)
            warn_of_buckling(self, step);
        return true;
    }
    if (!is_failure_to_converge(error))
        return false;
    g_clear_error(error);
    memcpy(equation->u, unstable, equation->size * sizeof(double));
    equation_holds(equation);
    if (stiffness < 0.0 && !self->unstable)
        model_warn(
            self->physics.model,
            _("the result at t = %s s is unstable: the body would buckle or crease, and no stable shape was "
              "found; lower the loads, or add inertia"),
            text_of_number(step->end).text);
    self->unstable |= stiffness < 0.0;
    return true;
}

static bool snap_through(Solid *self, const Step *step, GError **error)
{
    Equation *equation = self->physics.equation;

    if (!buckling_suspects_limit_point(step->to - step->from) || !is_failure_to_converge(error))
        return false;

    g_autofree double *direction = g_new0(double, equation->size + 1);
    Descent descent = {self, direction};

    g_clear_error(error);
    equation_rewind(equation);
    if (!descend(&descent, error))
        return false;
    if (descent.count > 0)
        warn_of_buckling(self, step);
    return true;
}

bool solid_find_equilibrium(Solid *self, const Step *step, GError **error)
{
    const bool solved = find_nearest_root(self, error);

    if (!may_buckle(self))
        return solved;
    if (!solved)
        return snap_through(self, step, error);
    return self->unstable || !is_due(self, step) || leave_if_unstable(self, step, error);
}
