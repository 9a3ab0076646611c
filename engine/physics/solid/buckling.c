/* An elastic body at rest at finite strain has several equilibria past a buckling load, and none nearby past
 * a limit point. It is brought to a stable one. */
#include "base/error.h"
#include "base/text.h"
#include "model/stability.h"
#include "physics/solid/solid_private.h"

/* With plasticity, friction or a fluid the tangent does not settle stability; [modes] studies the body as it
 * is. */
static bool may_buckle(const Solid *self)
{
    const Model *model = self->physics.model;

    return self->finite && !self->inertia && !self->contacts && !(self->materials->any & LAW_PLASTIC) &&
           !model->wetted.traction && !self->physics.equation->balance.segregated &&
           !case_section(model->problem, "modes");
}

/* A search costs about two Newton iterations. */
static bool is_due(const Solid *self, const Step *step)
{
    const double notable = 0.1; /* change of the loads */
    const Section *time = case_section(self->physics.model->problem, "time");

    return step->to == 1.0 &&
           (!time || step->end == section_number(time, "end") ||
            fabs(self->physics.equation->load - self->stable_load) > notable * self->stable_load);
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
    linear_solver_changed(equation->solver);
    if (stability_search(equation, direction, &stiffness, error) &&
        (stiffness == 0.0 || equation_solve_downhill(equation, direction, error))) {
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

/* A part this short that fails has most likely met a limit point. */
static bool snap_through(Solid *self, const Step *step, GError **error)
{
    const double short_part = 0.04;
    Equation *equation = self->physics.equation;

    if (step->to - step->from > short_part || !is_failure_to_converge(error))
        return false;

    g_autofree double *direction = g_new0(double, equation->size + 1);
    g_clear_error(error);
    equation_rewind(equation);
    if (!equation_solve_downhill(equation, direction, error))
        return false;
    if (equation->descents > 0)
        warn_of_buckling(self, step);
    return true;
}

bool solid_find_equilibrium(Solid *self, const Step *step, GError **error)
{
    const bool solved = equation_solve(self->physics.equation, error);

    if (!may_buckle(self))
        return solved;
    if (!solved)
        return snap_through(self, step, error);
    return self->unstable || !is_due(self, step) || leave_if_unstable(self, step, error);
}
