#include "physics/couplings/fluid_solid/stepping.h"

#include "base/text.h"
#include "physics/couplings/fluid_solid/criteria.h"
#include "physics/fluid/fluid.h"

#include <glib/gi18n-lib.h>

/* Whether the solid's last accepted displacement is under a thousandth of its size. Whatever then broke it or
 * the fluid's mesh was an iterate, and no state that the flow has brought about. */
static bool has_hardly_moved(const Coupling *self)
{
    const double slight = 1e-3 * domain_length(self->solid_model->domain);

    for (int i = 0; i < transfer_size(self->transfer); i++)
        if (fabs(self->old_displacements[i]) > slight)
            return false;
    return true;
}

static const char *advice(const Coupling *self)
{
    const bool too_far =
        self->culprit == self->solid || (self->culprit == self->fluid && fluid_mesh_is_inverted(self->fluid));

    if (too_far && self->fluid_model->transient && self->effort.parts > 0 && !self->one_way &&
        has_hardly_moved(self))
        return _("The solid had hardly moved, so it is the coupling iteration that diverges: try inertia = "
                 "true in [solid], a longer step, or a smaller relaxation in [coupling].");
    if (self->culprit == self->solid)
        return _("The flow may collapse, buckle or crush it: try a slower flow or a stiffer solid.");
    if (self->culprit == self->fluid && fluid_mesh_is_inverted(self->fluid))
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

static void warn_of_ignored_motion(Coupling *self)
{
    double farthest = 0.0;

    for (int i = 0; i < self->size; i++)
        farthest = MAX(farthest, fabs(self->solid_displacement[i]));
    if (self->warned_of_motion ||
        coupling_motion_is_negligible(farthest, domain_length(self->solid_model->domain)))
        return;
    self->warned_of_motion = true;
    model_warn(self->solid_model,
               _("the solid moves by %s m, which would change the flow; method = one-way ignores that"),
               text_of_number(farthest).text);
}

/* In a steady problem the flow is whole from the start, and the solid takes a growing fraction of its force,
 * as of every other load. */
StepPolicy coupling_step_policy(Physics *physics)
{
    const double smallest_part = 1.0 / 64.0; /* as for a flow alone */
    Coupling *self = (Coupling *)physics;

    return (StepPolicy){PARTS_OF_TIME, self->solid->type->step_policy(self->solid).largest_part,
                        smallest_part, &self->longest};
}

double coupling_longest_part(const Physics *physics)
{
    const Physics *fluid = ((const Coupling *)physics)->fluid;

    return fluid->type->longest_part(fluid);
}

/* The first steady flow does not depend on the part, and would only fail again. */
bool coupling_may_retry(Physics *physics)
{
    Coupling *self = (Coupling *)physics;

    if (!physics->model->transient && self->culprit == self->fluid && self->effort.iterations == 1)
        return false;
    self->history_valid = false;
    self->effort.retries++;
    return true;
}

char *coupling_advise(Physics *physics, const Step *part G_GNUC_UNUSED, const char **culprit)
{
    const Coupling *self = (const Coupling *)physics;

    *culprit = self->culprit->type->name;
    return g_strdup(advice(self));
}

bool coupling_review(Physics *physics, GError **error)
{
    Coupling *self = (Coupling *)physics;

    if (self->one_way)
        warn_of_ignored_motion(self);
    self->culprit = self->fluid;
    return self->fluid->type->review(self->fluid, error);
}
