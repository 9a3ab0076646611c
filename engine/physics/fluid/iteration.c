/* The outer iteration. Each pass measures the true imbalance and corrects the state with an approximate
 * inverse of it, coupled or segregated; Anderson's method combines the passes. */
#include "base/json_text.h"
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/state.h"
#include "physics/fluid/turbulence/turbulence.h"

#include <glib/gi18n-lib.h>

static const char *const algorithm_names[] = {"coupled", "simple", "piso", "pimple"};

void iteration_choose(Fluid *self)
{
    const Model *model = self->physics.model;
    const Section *numerics = case_section_or_defaults(model->problem, "numerics");
    const Section *time = case_section_or_defaults(model->problem, "time");
    const char *solver = section_text(numerics, "linear-solver");
    /* Beyond these a factorisation costs more than multigrid. */
    const bool small = model->domain->size.total_cells < (self->fv->dimension == 2 ? 300000 : 5000);

    self->tolerance = section_number(numerics, "tolerance");
    self->direct = g_str_equal(solver, "automatic") ? small : g_str_equal(solver, "direct");
    if (!model->wetted.displacement && section_has(time, "max-courant") &&
        section_number(time, "max-courant") <= 1.0)
        self->algorithm = ALGORITHM_PISO;
    else
        self->algorithm = model->transient && !self->direct ? ALGORITHM_PIMPLE : ALGORITHM_COUPLED;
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

void fluid_set_tolerance(Physics *physics, double tolerance)
{
    ((Fluid *)physics)->tolerance = tolerance;
}

double fluid_first_residual(const Physics *physics)
{
    return ((const Fluid *)physics)->first_residual;
}

static double cell_size(const FvMesh *fv, int cell)
{
    const double measure = fv->volume[cell] / fv->revolution[cell];

    return fv->dimension == 2 ? sqrt(measure) : cbrt(measure);
}

/* The most that a cell's diagonal has grown or shrunk since the systems were assembled, as a ratio. */
static double find_drift(const Fluid *self)
{
    double drift = 1.0;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double ratio = (self->rate.now + self->derived[cell].rate) / self->assembled_rate[cell];

        drift = MAX(drift, MAX(ratio, 1.0 / ratio));
    }
    return parallel_max(drift);
}

/* Far from a steady solution the passes are damped like steps in time. */
static bool assemble_coupled(Fluid *self, double residual)
{
    const FvMesh *fv = self->fv;
    Damping damping = {0};
    double speeds = 0.0;

    if (self->rate.now == 0.0)
        damping = (Damping){.sweep = self->turbulence ? 0.05 : 0.01,
                            .uniform = residual * self->reference_speed / domain_length(fv->domain)};
    if (!self->coupled)
        self->coupled = fv_matrix_new(fv, FV_MATRIX_SADDLE, fv->dimension + 1, self->direct, "flow_");
    for (int cell = 0; cell < fv->cell_count; cell++)
        speeds += self->assembled_rate[cell] * cell_size(fv, cell);
    self->pressure_unit = parallel_sum(speeds) / fv->domain->size.total_cells;
    self->fresh_iterations = self->excess_iterations = 0;
    jacobian_fill(self, self->coupled, damping);
    return fv_matrix_assemble(self->coupled);
}

static void correct_coupled(Fluid *self)
{
    FvMatrix *matrix = self->coupled;
    const int last = self->fv->dimension;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        double *row = matrix->right_side + (gsize)cell * matrix->width;

        for (int i = 0; i < last; i++)
            row[i] = -self->imbalance[cell].momentum.at[i];
        row[last] = -self->pressure_unit * self->imbalance[cell].mass;
    }
    fv_matrix_solve(matrix, 0.1);
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double *row = matrix->solution + (gsize)cell * matrix->width;

        for (int i = 0; i < last; i++)
            self->now.cells[cell].u.at[i] += row[i];
        self->now.cells[cell].p += self->pressure_unit * row[last];
    }
}

/* The state as one vector: the cells' unknowns, then the fluxes if they are corrected on their own. */
typedef struct {
    int width, measured, length;
    double *before, *after, *weights;
} Packing;

static void packing_clear(Packing *packing)
{
    g_free(packing->before);
    g_free(packing->after);
    g_free(packing->weights);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Packing, packing_clear)

static Packing packing_new(const Fluid *self)
{
    const int width = self->fv->dimension + (self->turbulence ? 3 : 1);
    const int measured = width * self->fv->cell_count;
    const int length = measured + (self->algorithm == ALGORITHM_COUPLED ? 0 : fluid_face_count(self));

    return (Packing){width,
                     measured,
                     length,
                     g_new0(double, length + 1),
                     g_new0(double, length + 1),
                     g_new0(double, measured + 1)};
}

/* The turbulence is mixed by its logarithms, and so stays positive. */
static void pack(const Fluid *self, const Packing *packing, double *vector)
{
    for (const FlowCell *cell = self->now.cells; cell < self->now.cells + self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            *vector++ = cell->u.at[i];
        *vector++ = cell->p;
        for (int i = 0; self->turbulence && i < 2; i++)
            *vector++ = log(cell->turbulence[i]);
    }
    for (int face = 0; face < packing->length - packing->measured; face++)
        *vector++ = self->now.faces[face].flux;
}

static void unpack(Fluid *self, const Packing *packing, const double *vector)
{
    for (FlowCell *cell = self->now.cells; cell < self->now.cells + self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            cell->u.at[i] = *vector++;
        cell->p = *vector++;
        for (int i = 0; self->turbulence && i < 2; i++, vector++)
            cell->turbulence[i] = CLAMP(exp(*vector), 0.5 * cell->turbulence[i], 2.0 * cell->turbulence[i]);
    }
    for (int face = 0; face < packing->length - packing->measured; face++)
        self->now.faces[face].flux = *vector++;
}

/* Every change counts as the speed that it stands for. */
static void set_weights(const Fluid *self, Packing *packing)
{
    double *weight = packing->weights;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            *weight++ = 1.0;
        *weight++ = 1.0 / ((self->rate.now + self->derived[cell].rate) * cell_size(self->fv, cell));
        for (int i = 0; self->turbulence && i < 2; i++)
            *weight++ = sqrt(self->now.cells[cell].turbulence[0]);
    }
}

static bool give_up(GError **error, const char *reason)
{
    g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED, reason);
    return false;
}

/* A steady flow that nothing holds back grows until rounding hides its imbalance. */
static bool runs_away(const Fluid *self)
{
    bool fast = false;

    for (int cell = 0; self->rate.now == 0.0 && cell < self->fv->cell_count; cell++)
        fast =
            fast || (self->speed_bound > 0.0 && vec_norm(self->now.cells[cell].u) > 1e5 * self->speed_bound);
    return parallel_any(fast);
}

/* The largest relative residual; NaN if the flow has blown up. Once the segregated algorithms have corrected
 * the fluxes, it is those that carry momentum. */
static double measure(Fluid *self, bool fluxes_corrected)
{
    const bool own_flux = fluxes_corrected && self->algorithm != ALGORITHM_COUPLED;
    const gsize bytes = fluid_face_count(self) * sizeof(FlowFace);
    g_autofree FlowFace *corrected = own_flux ? g_memdup2(self->now.faces, bytes + 1) : NULL;

    balance_derive(self);
    balance_fluxes(self, false);

    const double mass = balance_mass(self);
    if (corrected)
        memcpy(self->now.faces, corrected, bytes);

    const double momentum = balance_momentum(self);
    const double turbulence = self->turbulence ? turbulence_imbalance(self) : 0.0;
    return isfinite(mass + momentum + turbulence) && !runs_away(self) ? MAX(mass, MAX(momentum, turbulence))
                                                                      : NAN;
}

/* How the iteration is getting on. */
typedef struct {
    int count, since_assembly;
    int best_at;
    double residual, best;
} OuterProgress;

static bool needs_assembly(const Fluid *self, const OuterProgress *progress)
{
    const int cost = 25; /* of a factorisation, in passes */

    if (self->algorithm != ALGORITHM_COUPLED)
        return progress->count == 0 || progress->since_assembly >= 10 || find_drift(self) > 1.2;
    if (!self->coupled || progress->since_assembly >= cost + 15 * (self->rate.now == 0.0))
        return true;
    if (self->rate.now == 0.0)
        return find_drift(self) > 1.5;
    return progress->count == 0 && (self->excess_iterations > cost || find_drift(self) > 2.0);
}

static bool take_pass(Fluid *self, Packing *packing, OuterProgress *progress)
{
    const bool coupled = self->algorithm == ALGORITHM_COUPLED;
    const bool assemble = needs_assembly(self, progress);
    /* Far from the solution the passes are too unlike each other to be combined. */
    const bool wild = self->rate.now == 0.0 && progress->residual > 0.1;

    for (int cell = 0; assemble && cell < self->fv->cell_count; cell++)
        self->assembled_rate[cell] = self->rate.now + self->derived[cell].rate;
    if (assemble && !(coupled ? assemble_coupled(self, progress->residual) : segregated_assemble(self)))
        return false;
    progress->since_assembly = assemble ? 1 : progress->since_assembly + 1;
    if ((assemble && coupled) || wild || progress->count == 0) {
        anderson_forget(self->anderson);
        set_weights(self, packing);
    }
    pack(self, packing, packing->before);
    if (self->turbulence && !turbulence_correct(self))
        return false;
    if (coupled)
        correct_coupled(self);
    else
        segregated_sweep(self);
    flow_boundary_level_pressure(self);
    pack(self, packing, packing->after);
    anderson_mix(self->anderson, packing->before, packing->after, packing->weights);
    unpack(self, packing, packing->after);
    return true;
}

static bool may_continue(Fluid *self, OuterProgress *progress, GError **error)
{
    const bool steady = self->rate.now == 0.0;
    const int patience = !steady ? 50 : self->algorithm == ALGORITHM_COUPLED && !self->turbulence ? 150 : 500;

    self->diverged = isnan(progress->residual);
    if (self->diverged)
        return give_up(error, _("the flow diverged"));
    if (progress->residual < 0.7 * progress->best) {
        progress->best = progress->residual;
        progress->best_at = progress->count;
    }
    if (progress->count - progress->best_at <= patience &&
        progress->count < section_number(self->section, "max-iterations"))
        return !parallel_interrupted(error);

    g_autofree char *reason =
        g_strdup_printf(progress->count - progress->best_at > patience
                            ? _("the residual stopped falling at %s, after %d iterations")
                            : _("the residual was still %s at the limit of %d iterations"),
                        text_of_number(progress->residual).text, progress->count);
    return give_up(error, reason);
}

bool iteration_singular(GError **error)
{
    return give_up(error, _("the flow's equations are singular, or too large to factorise"));
}

/* One pass of PISO. The corrected flux stands, since it is the one that conserves mass. */
static bool take_piso_pass(Fluid *self)
{
    balance_derive(self);
    balance_momentum(self);
    if (!segregated_assemble(self))
        return false;
    segregated_sweep(self);
    flow_boundary_level_pressure(self);
    balance_derive(self);
    balance_fluxes(self, true);
    for (int pass = 0; self->turbulence && pass < 2; pass++) {
        turbulence_imbalance(self);
        if (!turbulence_correct(self))
            return false;
        balance_derive(self);
    }
    self->outer_iterations++;
    return true;
}

static bool iterate(Fluid *self, double target, double reduction, GError **error)
{
    const Listener *listener = &self->physics.model->listener;
    g_auto(Packing) packing = packing_new(self);
    OuterProgress progress = {.best = INFINITY};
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
    balance_fluxes(self, true);
    return true;
}

/* PISO is content with one pass, unless the step is too long for that to be of any use, or a solid's
 * iteration relies on the force. */
bool iteration_solve(Fluid *self, double reduction, GError **error)
{
    const double limit = 0.02;
    const Listener *listener = &self->physics.model->listener;

    if (self->algorithm != ALGORITHM_PISO || self->physics.model->wetted.displacement)
        return iterate(self, self->tolerance, reduction, error);
    if (!take_piso_pass(self))
        return iteration_singular(error);

    const double residual = balance_momentum(self);
    if (!(residual <= limit))
        return iterate(self, 0.1 * limit, 0.0, error);
    listener->residual(listener->context, "fluid", residual);
    return true;
}
