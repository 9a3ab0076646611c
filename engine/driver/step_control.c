#include "driver/step_control.h"

#include "base/parallel.h"
#include "base/text.h"

/* Newton's method converges quadratically, so an increment that takes more iterations was near its limit. */
static const int easy_iterations = 6;
/* The longest part is known only from the solution. One that turns out this much too long is taken again. */
static const double tolerated_overshoot = 1.2;

typedef struct {
    Physics *physics;
    StepPolicy policy;
    double whole;   /* the size of the step */
    double longest; /* that the physics allows now */
    bool just_cut;
} Control;

StepPolicy step_policy_of(Physics *physics)
{
    return physics->type->step_policy ? physics->type->step_policy(physics)
                                      : (StepPolicy){PARTS_OF_LOAD, 1.0, 1.0};
}

static bool failed_to_converge(GError **error)
{
    return g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED);
}

/* Returns false. */
static bool explain(Physics *physics, const Step *part, GError **error)
{
    if (!failed_to_converge(error))
        return false;

    const char *culprit = physics->type->name;
    g_autoptr(GError) cause = g_steal_pointer(error);
    g_autofree char *advice = physics->type->advise(physics, part, &culprit);
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("%s: [%s] did not converge at t = %s s: %s. %s"), case_path(physics->model->problem),
                culprit, text_of_number(part->end).text, cause->message, advice);
    return false;
}

static double longest_part(const Physics *physics)
{
    return physics->type->longest_part ? physics->type->longest_part(physics) : INFINITY;
}

/* What would be taken if no part had failed. */
static double usual_size(const Control *self)
{
    return MIN(self->policy.largest_part * self->whole, self->longest);
}

/* What is left of the step goes into equal parts, so that the last is no sliver. */
static void choose_part(const Control *self, Step *step)
{
    const double next = self->policy.next_size ? *self->policy.next_size : 0.0;
    const double size = next > 0.0 ? MIN(next, usual_size(self)) : usual_size(self);
    const double parts = ceil((1.0 - step->from) * self->whole / size - 1e-6);

    step->to = parts > 1.0 ? step->from + (1.0 - step->from) / parts : 1.0;
}

/* As the physics gets it. */
static Step part_of(const Control *self, const Step *step)
{
    if (self->policy.parts == PARTS_OF_LOAD || !self->physics->model->transient)
        return *step;
    return (Step){step->start + step->from * self->whole, step_time(step), 0.0, 1.0};
}

/* False if the failure is final. */
static bool cut(Control *self, double size, GError **error)
{
    Physics *physics = self->physics;

    if (!failed_to_converge(error) || !self->policy.next_size ||
        0.5 * size < 0.99 * self->policy.smallest_part * usual_size(self) ||
        (physics->type->may_retry && !physics->type->may_retry(physics)))
        return false;
    g_clear_error(error);
    *self->policy.next_size = 0.5 * size;
    self->just_cut = true;
    return true;
}

static int iterations_so_far(const Control *self)
{
    return self->policy.iterations ? *self->policy.iterations : 0;
}

static void grow(Control *self, double size, int iterations)
{
    double *next = self->policy.next_size;

    if (next && self->policy.parts == PARTS_OF_TIME)
        *next = 2.0 * size;
    else if (next && !self->just_cut && iterations <= easy_iterations)
        *next = MIN(2.0 * *next, self->policy.largest_part);
    self->just_cut = false;
}

bool step_control_advance(Physics *physics, Step step, GError **error)
{
    const PhysicsType *type = physics->type;
    Control self = {physics, step_policy_of(physics), .longest = longest_part(physics)};
    const bool of_load = self.policy.parts == PARTS_OF_LOAD;

    self.whole = of_load ? 1.0 : step.end - step.start;
    if (of_load && !type->load(physics, step.end, error))
        return false;
    while (step.from < 1.0) {
        choose_part(&self, &step);

        const Step part = part_of(&self, &step);
        const double size = of_load ? step.to - step.from : step_length(&part);
        const int iterations_before = iterations_so_far(&self);
        if (!(of_load || type->load(physics, part.end, error)) || !type->solve(physics, &part, error)) {
            if (!cut(&self, size, error))
                return explain(physics, &part, error);
            type->rewind(physics);
            continue;
        }
        self.longest = longest_part(physics);
        if (size > tolerated_overshoot * self.longest) {
            type->rewind(physics);
            continue;
        }
        type->accept(physics, &part);
        grow(&self, size, iterations_so_far(&self) - iterations_before);
        step.from = step.to;
        if (step.from < 1.0 && parallel_interrupted(error))
            return false;
    }
    return !type->review || type->review(physics, error) || explain(physics, &step, error);
}
