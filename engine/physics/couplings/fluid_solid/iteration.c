#include "physics/couplings/fluid_solid/iteration.h"

#include "base/parallel.h"
#include "base/text.h"
#include "model/equation.h"
#include "physics/couplings/fluid_solid/chamber_pressures.h"
#include "physics/couplings/fluid_solid/criteria.h"
#include "physics/couplings/fluid_solid/solid_response.h"
#include "physics/fluid/fluid.h"

#include <float.h>
#include <glib/gi18n-lib.h>

/* The parabola through the last three displacements, or as many as there are. */
static void predict(Coupling *self, double length)
{
    const double *last = self->old_displacements;
    const double *before = last + self->size;
    const double *earliest = before + self->size;
    const double *h = self->lengths;

    for (int i = 0; i < self->size; i++) {
        const double slope = h[0] > 0.0 ? (last[i] - before[i]) / h[0] : 0.0;
        const double bend = h[1] > 0.0 ? (slope - (before[i] - earliest[i]) / h[1]) / (h[0] + h[1]) : 0.0;

        self->fluid_displacement[i] = last[i] + length * (slope + (length + h[0]) * bend);
    }
}

static bool solve_both(Coupling *self, const Step *part, GError **error)
{
    self->effort.iterations++;
    self->culprit = self->fluid;
    transfer_displace(self->transfer, self->fluid_displacement);
    coupling_set_chamber_pressures(self);
    if (!self->fluid->type->load(self->fluid, part->end, error) ||
        !self->fluid->type->solve(self->fluid, part, error) || !coupling_solve_solid(self, part, error) ||
        (!self->history_valid && !coupling_measure_chambers(self, part, error)))
        return false;
    self->history_valid = true;
    coupling_update_chambers(self);
    return true;
}

static double distance(const Coupling *self, const double *a, const double *b)
{
    double squared = 0.0;

    for (int i = 0; i < self->size; i++)
        squared += pow(a[i] - (b ? b[i] : 0.0), 2.0);
    return sqrt(squared);
}

static double case_tolerance(const Coupling *self)
{
    return section_number(case_section_or_defaults(self->solid_model->problem, "numerics"), "tolerance");
}

/* How one part's iteration is getting on. */
typedef struct {
    InterfaceResiduals residuals;
    double gain; /* the largest change of the solid's displacement, over that of the fluid's */
    double *last_fluid, *last_solid;
} CouplingProgress;

/* Of the interface's positions. */
static double rounding_error(const Coupling *self)
{
    const DomainSize *size = &self->solid_model->domain->size;

    return DBL_EPSILON * (vec_norm(size->lowest) + vec_norm(size->highest)) * sqrt(self->size);
}

/* In time, a residual that has fallen far enough from the predictor's. Otherwise one within the tolerance of
 * the whole displacement, or within what the added mass makes of rounding. */
static double allowed_residual(const Coupling *self, const CouplingProgress *progress)
{
    const double least = case_tolerance(self) * distance(self, self->solid_displacement, NULL) +
                         (10.0 + progress->gain) * rounding_error(self);

    return MAX(least, self->solid_model->transient
                          ? section_number(self->section, "reduction") * progress->residuals.first
                          : 0.0);
}

/* What the two solvers leave of their own residuals must not hide that of the interface. How much it would
 * move the solid is learnt from the iterations themselves. */
static void tighten_solvers(Coupling *self, double allowed)
{
    const double margin = 0.3;
    const double usual = case_tolerance(self);
    const double tolerance =
        self->sensitivity > 0.0 ? CLAMP(margin * allowed * self->sensitivity, 1e-6 * usual, usual) : usual;

    fluid_set_tolerance(self->fluid, tolerance);
    self->solid->equation->tolerance = tolerance;
}

static void estimate_sensitivity(Coupling *self, CouplingProgress *progress)
{
    const double fading =
        progress->residuals.count == 2 ? 1.5 : 1.0; /* of the sensitivity, from part to part */
    const double response = distance(self, self->solid_displacement, progress->last_solid);
    const double ratio = fluid_first_residual(self->fluid) / response;

    progress->gain =
        MAX(progress->gain, response / (distance(self, self->fluid_displacement, progress->last_fluid) +
                                        rounding_error(self)));
    if (ratio > 0.0 && isfinite(ratio))
        self->sensitivity = self->sensitivity > 0.0 ? MIN(fading * self->sensitivity, ratio) : ratio;
}

static void record_iteration(Coupling *self, CouplingProgress *progress)
{
    coupling_record_residual(&progress->residuals,
                             distance(self, self->solid_displacement, self->fluid_displacement));
    if (progress->residuals.count > 1)
        estimate_sensitivity(self, progress);
    memcpy(progress->last_fluid, self->fluid_displacement, self->size * sizeof(double));
    memcpy(progress->last_solid, self->solid_displacement, self->size * sizeof(double));
    self->effort.most = MAX(self->effort.most, progress->residuals.count);
    self->listener.residual(
        self->listener.context, "coupling",
        progress->residuals.first > 0.0 ? progress->residuals.last / progress->residuals.first : 0.0);
    accelerator_observe(self->accelerator, self->fluid_displacement, self->solid_displacement);
}

static bool may_continue(const Coupling *self, const CouplingProgress *progress, GError **error)
{
    if (!coupling_gives_up(&progress->residuals, (int)section_number(self->section, "max-iterations")))
        return !parallel_interrupted(error);
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("the interface's residual was still %s times its first value after %d iterations"),
                text_of_number(progress->residuals.last / progress->residuals.first).text,
                progress->residuals.count);
    return false;
}

/* A proposal that one side cannot follow is drawn back toward the last that it could. */
static bool solve_with_backtracking(Coupling *self, const Step *part, const double *safe, GError **error)
{
    const int most_backtracks = 3;

    for (int backtracks = 0; !solve_both(self, part, error); backtracks++) {
        if (!safe || backtracks == most_backtracks ||
            !g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
            return false;
        g_clear_error(error);
        if (self->culprit == self->fluid)
            self->fluid->type->rewind(self->fluid);
        else
            self->solid->type->rewind(self->solid);
        for (int i = 0; i < self->size; i++)
            self->fluid_displacement[i] = safe[i] + 0.25 * (self->fluid_displacement[i] - safe[i]);
    }
    return true;
}

bool coupling_solve(Physics *physics, const Step *part, GError **error)
{
    Coupling *self = (Coupling *)physics;
    g_autofree double *last = g_new0(double, 2 * (gsize)self->size);
    CouplingProgress progress = {.last_fluid = last, .last_solid = last + self->size};

    if (self->fluid_model->transient && !coupling_steps_are_alike(step_length(part), self->lengths[0]))
        self->history_valid = false;
    self->culprit = self->solid;
    if (!self->solid->type->load(self->solid, part->end, error))
        return false;
    if (self->one_way) {
        self->effort.most = 1;
        return solve_both(self, part, error);
    }
    predict(self, step_length(part));
    if (!self->history_valid)
        accelerator_forget(self->accelerator);
    accelerator_begin(self->accelerator);
    while (solve_with_backtracking(self, part, progress.residuals.count > 0 ? progress.last_fluid : NULL,
                                   error)) {
        record_iteration(self, &progress);

        const double allowed = allowed_residual(self, &progress);
        tighten_solvers(self, allowed);
        if (progress.residuals.last <= allowed)
            return true;
        if (!may_continue(self, &progress, error))
            return false;
        accelerator_propose(self->accelerator, self->fluid_displacement);
    }
    return false;
}

void coupling_accept(Physics *physics, const Step *part)
{
    Coupling *self = (Coupling *)physics;

    self->fluid->type->accept(self->fluid, part);
    self->solid->type->accept(self->solid, part);
    memmove(self->old_displacements + self->size, self->old_displacements,
            (COUPLING_LEVELS - 1) * sizeof(double) * self->size);
    memcpy(self->old_displacements, self->fluid_displacement, self->size * sizeof(double));
    self->lengths[1] = self->lengths[0];
    self->lengths[0] = step_length(part);
    self->effort.parts++;
}

void coupling_rewind(Physics *physics)
{
    const Coupling *self = (const Coupling *)physics;

    self->fluid->type->rewind(self->fluid);
    self->solid->type->rewind(self->solid);
}
