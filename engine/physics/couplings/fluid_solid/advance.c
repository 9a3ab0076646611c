/* One step of the case, in as many parts as the fluid, the solid and their agreement need. */
#include "base/parallel.h"
#include "base/text.h"
#include "physics/couplings/fluid_solid/state.h"
#include "physics/fluid/fluid.h"
#include "physics/solid/solid.h"

#include <glib/gi18n.h>

static const char *advice(const Coupling *self)
{
    if (self->culprit == self->solid)
        return _("The flow may collapse, buckle or crush it: try a slower flow or a stiffer solid.");
    if (self->culprit == self->fluid && fluid_is_tangled(self->fluid))
        return _("The solid moves further than the fluid's cells can follow: leave it more room, or make it "
                 "stiffer.");
    if (!self->fluid_model->transient)
        return _("There may be no steady state: add a [time] section to follow the motion.");
    if (self->culprit == self->fluid)
        return _("Shorter steps did not help: check the conditions and the mesh.");
    return g_str_equal(self->effort.method, "iqn-ils")
               ? _("Shorter steps did not help: try a smaller tolerance in [numerics], or more "
                   "max-iterations "
                   "in [coupling].")
               : _("Shorter steps did not help: try method = iqn-ils, or a smaller relaxation.");
}

static bool explain(const Coupling *self, double time, GError **error)
{
    if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        return false;

    g_autoptr(GError) cause = g_steal_pointer(error);
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("%s: [%s] did not converge at t = %s s: %s. %s"), case_path(self->fluid_model->problem),
                self->culprit->type->name, text_of_number(time).text, cause->message, advice(self));
    return false;
}

/* In time each part is a step of its own. In a steady problem the flow is whole from the start, and the solid
 * takes a growing fraction of its force, as of every other load. */
static Step part_of(const Coupling *self, const Step *step)
{
    const double whole = step->end - step->start;

    if (!self->fluid_model->transient)
        return *step;
    return (Step){step->start + step->from * whole, step->end - (1.0 - step->to) * whole, 0.0, 1.0};
}

/* The solid's answer to a force depends on the length of the step, so old secants mislead after a change. */
static void forget_unless_alike(Coupling *self, double length)
{
    const double alike = 1.5;

    if (self->fluid_model->transient &&
        !(length < alike * self->lengths[0] && self->lengths[0] < alike * length))
        self->informed = false;
}

static void warn_of_ignored_motion(Coupling *self)
{
    const double noticeable = 0.02; /* of the solid's size */
    double farthest = 0.0;

    for (int i = 0; i < self->size; i++)
        farthest = MAX(farthest, fabs(self->answered[i]));
    if (self->warned_of_motion || farthest < noticeable * domain_length(self->solid_model->domain))
        return;
    self->warned_of_motion = true;
    model_warn(self->solid_model,
               _("the solid moves by %s m, which would change the flow; method = one-way ignores that"),
               text_of_number(farthest).text);
}

/* A part is at most twice the last, for the stability of BDF2. One that fails is halved; one that turns out
 * well above the Courant limit is taken again. */
bool coupling_advance(Physics *physics, Step step, GError **error)
{
    const double shortest = 1.0 / 64.0; /* of the part that would be taken if none failed */
    Coupling *self = (Coupling *)physics;
    const Section *time = case_section_or_defaults(physics->model->problem, "time");
    const double whole = step.end - step.start;
    const double courant = section_has(time, "max-courant") ? section_number(time, "max-courant") : INFINITY;
    /* Plastic flow depends on the path, which a steady problem would otherwise take in one stride. */
    const double largest = !physics->model->transient && solid_is_plastic(self->solid) ? 0.1 * whole : whole;
    double rate = fluid_courant_rate(self->fluid);

    while (step.from < 1.0) {
        const double usual = MIN(largest, courant / rate);
        const double length = self->longest > 0.0 ? MIN(self->longest, usual) : usual;
        const double parts = ceil((1.0 - step.from) * whole / length - 1e-6);

        step.to = parts > 1.0 ? step.from + (1.0 - step.from) / parts : 1.0;

        const Step part = part_of(self, &step);
        forget_unless_alike(self, step_length(&part));
        if (!coupling_solve(self, &part, error)) {
            self->longest = 0.5 * step_length(&part);
            /* The first steady flow does not depend on the part, and would only fail again. */
            if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED) ||
                self->longest < 0.99 * shortest * usual ||
                (!physics->model->transient && self->culprit == self->fluid && self->effort.iterations == 1))
                return explain(self, part.end, error);
            g_clear_error(error);
            coupling_rewind(self);
            self->informed = false;
            self->effort.retries++;
            continue;
        }
        rate = fluid_courant_rate(self->fluid);
        if (rate * step_length(&part) > 1.2 * courant) {
            coupling_rewind(self);
            continue;
        }
        coupling_accept(self, &part);
        self->longest = 2.0 * step_length(&part);
        step.from = step.to;
        if (step.from < 1.0 && parallel_interrupted(error))
            return false;
    }
    if (self->one_way)
        warn_of_ignored_motion(self);
    self->culprit = self->fluid;
    return fluid_review(self->fluid, error) || explain(self, step.end, error);
}
