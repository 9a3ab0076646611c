#include "physics/fluid/stepping.h"

#include "base/parallel.h"
#include "physics/fluid/flow.h"
#include "physics/fluid/regime.h"
#include "physics/fluid/resolution.h"
#include "physics/fluid/steady_stability.h"
#include "physics/fluid/validity.h"

#include <glib/gi18n-lib.h>

/* The most that passes through a cell, over its volume. */
static double courant_rate(const Fluid *self)
{
    const FvMesh *fv = self->fv;
    g_autofree double *relative_flux = g_new0(double, fv->local_cells + 1);
    double rate = 0.0;

    for (int i = 0; i < fv->internal_count; i++) {
        relative_flux[fv->internal_faces[i].owner] += fabs(fluid_relative_flux(self, i));
        relative_flux[fv->internal_faces[i].neighbour] += fabs(fluid_relative_flux(self, i));
    }
    for (int i = 0; i < fv->side_count; i++)
        relative_flux[fv->sides[i].cell] += fabs(fluid_relative_flux(self, fv->internal_count + i));
    for (int cell = 0; cell < fv->cell_count; cell++)
        rate = MAX(rate, 0.5 * relative_flux[cell] / fv->volume[cell]);
    return parallel_max(rate);
}

double fluid_longest_part(const Physics *physics)
{
    const Section *time = case_section_or_defaults(physics->model->problem, "time");

    return section_has(time, "max-courant")
               ? section_number(time, "max-courant") / courant_rate((const Fluid *)physics)
               : INFINITY;
}

StepPolicy fluid_step_policy(Physics *physics)
{
    /* A flow that six halvings do not calm has a fault in its conditions or its mesh. */
    const double smallest_part = 1.0 / 64.0;

    return (StepPolicy){PARTS_OF_TIME, 1.0, physics->model->transient ? smallest_part : 1.0,
                        &((Fluid *)physics)->longest_step};
}

/* The case prescribes where the walls are at each time, however the step is divided. */
bool fluid_may_retry(Physics *physics)
{
    return !((const Fluid *)physics)->mesh_inverted;
}

char *fluid_advise(Physics *physics, const Step *step G_GNUC_UNUSED, const char **culprit G_GNUC_UNUSED)
{
    Fluid *self = (Fluid *)physics;
    const bool steady = !physics->model->transient;

    if (steady && self->started && !self->turbulence && !self->diverged)
        regime_warn(self);
    if (steady && self->started)
        resolution_warn_of_inlet(self);
    if (self->mesh_inverted)
        return g_strdup(_("Try a smaller mesh-displacement, or leave the mesh more room."));
    return g_strdup(steady ? _("The flow may have no steady state: add a [time] section to follow it.")
                           : _("Shorter steps did not help: check the conditions and the mesh."));
}

bool fluid_review(Physics *physics, GError **error)
{
    Fluid *self = (Fluid *)physics;

    regime_warn(self);
    if (!physics->model->transient) {
        self->last_length = 0.0; /* the disturbance has no past */
        if (!steady_stability_check(self, error))
            return false;
    }
    resolution_warn(self);
    flow_watch_validity(self);
    return true;
}
