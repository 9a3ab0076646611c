/* One step of the case, in as many parts as the flow needs. */
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/state.h"

#include <glib/gi18n.h>

/* The most that passes through a cell, over its volume. */
double fluid_courant_rate(const Physics *physics)
{
    const Fluid *self = (const Fluid *)physics;
    const Grid *grid = self->grid;
    g_autofree double *passing = g_new0(double, grid->local_cells + 1);
    double rate = 0.0;

    for (int i = 0; i < grid->link_count; i++) {
        passing[grid->links[i].owner] += fabs(fluid_passing(self, i));
        passing[grid->links[i].neighbour] += fabs(fluid_passing(self, i));
    }
    for (int i = 0; i < grid->side_count; i++)
        passing[grid->sides[i].cell] += fabs(fluid_passing(self, grid->link_count + i));
    for (int cell = 0; cell < grid->cell_count; cell++)
        rate = MAX(rate, 0.5 * passing[cell] / grid->volume[cell]);
    return parallel_max(rate);
}

static bool explain(const Fluid *self, const char *advice, GError **error)
{
    if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        return false;

    g_autoptr(GError) cause = g_steal_pointer(error);
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("%s: [fluid] did not converge at t = %s s: %s. %s"),
                case_path(self->physics.model->problem), text_of_number(self->time).text, cause->message,
                self->tangled ? _("Try a smaller mesh-displacement, or leave the mesh more room.") : advice);
    return false;
}

bool fluid_review(Physics *physics, GError **error)
{
    Fluid *self = (Fluid *)physics;

    regime_warn(self);
    resolution_warn(self);
    if (physics->model->transient)
        return true;
    self->last_length = 0.0; /* the disturbance has no past */
    return regime_check_stability(self, error);
}

static bool advance_steady(Fluid *self, const Step *step, GError **error)
{
    Physics *physics = &self->physics;
    const bool solved = physics->type->load(physics, step->end, error) &&
                        physics->type->solve(physics, step, error) && regime_check_stability(self, error);

    if (solved || (self->started && !self->turbulence && !self->diverged))
        regime_warn(self);
    if (!solved) {
        if (self->started && g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
            resolution_warn_of_inlet(self);
        return explain(self, _("The flow may have no steady state: add a [time] section to follow it."),
                       error);
    }
    resolution_warn(self);
    physics->type->accept(physics, step);
    return true;
}

/* A part is at most twice the last, for the stability of BDF2. One that fails is halved; one that turns out
 * well above the Courant limit is taken again. */
bool fluid_advance(Physics *physics, Step step, GError **error)
{
    const int cut_limit = 6;
    Fluid *self = (Fluid *)physics;
    const Section *time = case_section(physics->model->problem, "time");

    if (!time)
        return advance_steady(self, &step, error);

    const double whole = step.end - step.start;
    const double courant = section_has(time, "max-courant") ? section_number(time, "max-courant") : INFINITY;
    double longest = self->last_length > 0.0 ? 2.0 * self->last_length : whole;
    double rate = fluid_courant_rate(physics);
    for (int cuts = 0; step.from < 1.0;) {
        const double parts = ceil((1.0 - step.from) * whole * MAX(1.0 / longest, rate / courant) - 1e-6);

        step.to = parts > 1.0 ? step.from + (1.0 - step.from) / parts : 1.0;
        if (!physics->type->load(physics, step.end - (1.0 - step.to) * whole, error) ||
            !physics->type->solve(physics, &step, error)) {
            if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED) || self->tangled ||
                ++cuts > cut_limit)
                return explain(self, _("Shorter steps did not help: check the conditions and the mesh."),
                               error);
            g_clear_error(error);
            longest = 0.5 * step_length(&step);
            continue;
        }
        rate = fluid_courant_rate(physics);
        if (rate * step_length(&step) > 1.2 * courant)
            continue;
        physics->type->accept(physics, &step);
        longest = 2.0 * step_length(&step);
        step.from = step.to;
        cuts = MAX(cuts - 1, 0);
        if (step.from < 1.0 && parallel_interrupted(error))
            return false;
    }
    regime_warn(self);
    resolution_warn(self);
    return true;
}
