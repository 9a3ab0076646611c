#include "physics/fluid/iteration.h"

#include "base/json_text.h"
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/continuity.h"
#include "physics/fluid/coupled.h"
#include "physics/fluid/derived.h"
#include "physics/fluid/momentum.h"
#include "physics/fluid/packing.h"
#include "physics/fluid/pressure_level.h"
#include "physics/fluid/segregated.h"
#include "physics/fluid/turbulence/turbulence.h"

#include <glib/gi18n-lib.h>

static const char *const algorithm_names[] = {"coupled", "simple", "piso", "pimple"};

void iteration_choose(Fluid *self)
{
    const Model *model = self->physics.model;
    const Section *numerics = case_section_or_defaults(model->problem, "numerics");
    const Section *time = case_section_or_defaults(model->problem, "time");
    const char *solver = section_text(numerics, "linear-solver");
    const double max_courant =
        section_has(time, "max-courant") ? section_number(time, "max-courant") : INFINITY;

    self->tolerance = section_number(numerics, "tolerance");
    self->direct = g_str_equal(solver, "automatic")
                       ? flow_prefers_direct_solver(self->fv->dimension, model->domain->size.total_cells)
                       : g_str_equal(solver, "direct");
    self->algorithm = flow_default_algorithm(model->transient, self->direct,
                                             model->wetted.displacement != NULL, max_courant);
    for (gsize i = 0; i < G_N_ELEMENTS(algorithm_names); i++)
        if (g_str_equal(section_text(self->section, "algorithm"), algorithm_names[i]))
            self->algorithm = i;
}

void iteration_describe_effort(const Physics *physics, JsonObject *object)
{
    const Fluid *self = (const Fluid *)physics;
    const FvMatrix *const matrices[] = {self->coupled, self->momentum, self->pressure};
    int linear = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(matrices); i++)
        linear += matrices[i] ? matrices[i]->iterations : 0;
    json_set_text(object, "algorithm", algorithm_names[self->algorithm]);
    json_object_set_int_member(object, "outer", self->outer_iterations);
    json_object_set_int_member(object, "linear", linear);
    json_object_set_int_member(object, "increments", self->steps);
    json_set_text(object, "solver", self->direct ? "direct" : "multigrid");
}

/* The most that a cell's diagonal has grown or shrunk since the systems were assembled, as a ratio. */
static double diagonal_drift(const Fluid *self)
{
    double drift = 1.0;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double ratio = (self->rate.now + self->derived[cell].rate) / self->assembled_rate[cell];

        drift = MAX(drift, MAX(ratio, 1.0 / ratio));
    }
    return parallel_max(drift);
}

static bool fail_to_converge(GError **error, const char *reason)
{
    g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED, reason);
    return false;
}

static bool runs_away(const Fluid *self)
{
    bool fast = false;

    for (int cell = 0; self->rate.now == 0.0 && cell < self->fv->cell_count; cell++)
        fast = fast || flow_runs_away(vec_norm(self->now.cells[cell].u), self->speed_bound);
    return parallel_any(fast);
}

/* The largest relative residual; NaN if the flow has blown up. Once the segregated algorithms have corrected
 * the fluxes, it is those that carry momentum. */
static double measure(Fluid *self, bool fluxes_corrected)
{
    const bool own_flux = fluxes_corrected && self->algorithm != ALGORITHM_COUPLED;
    const gsize bytes = fluid_face_count(self) * sizeof(FlowFace);
    g_autofree FlowFace *corrected = own_flux ? g_memdup2(self->now.faces, bytes + 1) : NULL;

    derived_update(self);
    continuity_fluxes(self, false);

    const double mass = continuity_residual(self);
    if (corrected)
        memcpy(self->now.faces, corrected, bytes);

    const double momentum = momentum_residual(self);
    const double turbulence = self->turbulence ? turbulence_residual(self) : 0.0;
    return isfinite(mass + momentum + turbulence) && !runs_away(self) ? MAX(mass, MAX(momentum, turbulence))
                                                                      : NAN;
}

/* How the iteration is getting on. */
typedef struct {
    int count, since_assembly;
    double residual;
    LastProgress last;
} OuterProgress;

static bool needs_assembly(const Fluid *self, const OuterProgress *progress)
{
    const int cost = 25; /* of a factorisation, in passes */

    if (self->algorithm != ALGORITHM_COUPLED)
        return progress->count == 0 || progress->since_assembly >= 10 || diagonal_drift(self) > 1.2;
    if (!self->coupled || progress->since_assembly >= cost + 15 * (self->rate.now == 0.0))
        return true;
    if (self->rate.now == 0.0)
        return diagonal_drift(self) > 1.5;
    return progress->count == 0 && (self->excess_iterations > cost || diagonal_drift(self) > 2.0);
}

static bool take_pass(Fluid *self, Packing *packing, OuterProgress *progress)
{
    const bool coupled = self->algorithm == ALGORITHM_COUPLED;
    const bool assemble = needs_assembly(self, progress);
    /* Far from the solution the passes are too unlike each other to be combined. */
    const bool far_from_solution = self->rate.now == 0.0 && progress->residual > 0.1;

    for (int cell = 0; assemble && cell < self->fv->cell_count; cell++)
        self->assembled_rate[cell] = self->rate.now + self->derived[cell].rate;
    if (assemble && !(coupled ? coupled_assemble(self, progress->residual) : segregated_assemble(self)))
        return false;
    progress->since_assembly = assemble ? 1 : progress->since_assembly + 1;
    if ((assemble && coupled) || far_from_solution || progress->count == 0) {
        anderson_forget(self->anderson);
        packing_weigh(self, packing);
    }
    packing_read(self, packing, packing->before);
    if (self->turbulence && !turbulence_correct(self))
        return false;
    if (coupled)
        coupled_correct(self);
    else
        segregated_sweep(self);
    pressure_level_set(self);
    packing_read(self, packing, packing->after);
    anderson_mix(self->anderson, packing->before, packing->after, packing->weights);
    packing_write(self, packing, packing->after);
    return true;
}

static bool may_continue(Fluid *self, OuterProgress *progress, GError **error)
{
    const int stall_limit =
        flow_stall_limit(self->rate.now == 0.0, self->algorithm, self->turbulence != NULL);

    self->diverged = isnan(progress->residual);
    if (self->diverged)
        return fail_to_converge(error, _("the flow diverged"));
    const bool stalled = flow_has_stalled(&progress->last, progress->count, progress->residual, stall_limit);
    if (!stalled && progress->count < section_number(self->section, "max-iterations"))
        return !parallel_interrupted(error);

    g_autofree char *reason =
        g_strdup_printf(stalled ? _("the residual stopped falling at %s, after %d iterations")
                                : _("the residual was still %s at the limit of %d iterations"),
                        text_of_number(progress->residual).text, progress->count);
    return fail_to_converge(error, reason);
}

bool iteration_singular(GError **error)
{
    return fail_to_converge(error, _("the flow's equations are singular, or too large to factorise"));
}

/* One pass of PISO (Issa, 1986). The corrected flux stands, since it is the one that conserves mass. */
static bool take_piso_pass(Fluid *self)
{
    derived_update(self);
    momentum_residual(self);
    if (!segregated_assemble(self))
        return false;
    segregated_sweep(self);
    pressure_level_set(self);
    derived_update(self);
    continuity_fluxes(self, true);
    for (int pass = 0; self->turbulence && pass < 2; pass++) {
        turbulence_residual(self);
        if (!turbulence_correct(self))
            return false;
        derived_update(self);
    }
    self->outer_iterations++;
    return true;
}

static bool iterate(Fluid *self, double target, double reduction, GError **error)
{
    const Listener *listener = &self->physics.model->listener;
    g_auto(Packing) packing = packing_new(self);
    OuterProgress progress = {.last.residual = INFINITY};
    /* A solid must get an answer to its motion, however small that is. */
    const bool coupled_to_solid = self->physics.model->wetted.displacement != NULL;

    if (!self->anderson)
        self->anderson = anderson_new(packing.length, packing.measured);
    for (;; progress.count++, self->outer_iterations++) {
        progress.residual = measure(self, progress.count > 0 || self->algorithm == ALGORITHM_PISO);
        if (!isnan(progress.residual) && reduction == 0.0)
            listener->residual(listener->context, "fluid", progress.residual);
        if (progress.count == 0 && reduction > 0.0)
            target = MAX(reduction * progress.residual, 1e-3 * target);
        if (progress.count == 0)
            self->first_residual = progress.residual;
        if (progress.residual <= target && (progress.count > 0 || !coupled_to_solid))
            break;
        if (!may_continue(self, &progress, error))
            return false;
        if (!take_pass(self, &packing, &progress))
            return iteration_singular(error);
    }
    if (self->fresh_iterations == 0 || progress.count < self->fresh_iterations)
        self->fresh_iterations = progress.count;
    self->excess_iterations += progress.count - self->fresh_iterations;
    continuity_fluxes(self, true);
    return true;
}

/* PISO is content with one pass, unless the step is too long for that to be of any use, or a solid's
 * iteration relies on the force. */
bool iteration_solve(Fluid *self, double reduction, GError **error)
{
    const Listener *listener = &self->physics.model->listener;

    if (self->algorithm != ALGORITHM_PISO || self->physics.model->wetted.displacement)
        return iterate(self, self->tolerance, reduction, error);
    if (!take_piso_pass(self))
        return iteration_singular(error);

    const double residual = momentum_residual(self);
    const double target = flow_piso_target(residual);
    if (target > 0.0)
        return iterate(self, target, 0.0, error);
    listener->residual(listener->context, "fluid", residual);
    return true;
}
