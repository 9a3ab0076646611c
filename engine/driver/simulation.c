#include "driver/simulation.h"

#include "base/parallel.h"
#include "base/text.h"
#include "driver/consistency.h"
#include "driver/memory_estimate.h"
#include "model/cuts.h"
#include "model/equation.h"
#include "physics/couplings/fluid_solid/coupling.h"
#include "physics/fluid/fluid.h"
#include "physics/fluid/material.h"
#include "physics/heat/heat.h"
#include "physics/pore/pore.h"
#include "physics/solid/solid.h"

#include <glib/gi18n.h>

bool case_has_physics(const Case *problem)
{
    return case_section(problem, "solid") || case_section(problem, "heat") ||
           case_section(problem, "pore-pressure") || case_section(problem, "fluid");
}

static Domain *distribute(const Case *problem, Mesh *taken, GError **error)
{
    g_autoptr(Mesh) whole = taken;
    g_autoptr(Problems) problems = problems_new();
    g_autofree int *cell_zone = whole ? consistency_check(problem, whole, problems) : NULL;

    if (whole)
        cuts_make(problem, whole, problems);
    return parallel_agree(problems_pass(problems, error), error) ? domain_distribute(whole, cell_zone) : NULL;
}

/* Each may lend a field to those after it. */
static bool create_physics(Simulation *self, GError **error)
{
    const PhysicsType *const types[] = {&heat_physics, &pore_physics, &solid_physics, &fluid_physics};
    Physics **const slots[] = {&self->heat, &self->pore, &self->solid, &self->fluid};
    int count = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(types); i++) {
        if (!case_section(self->model->problem, types[i]->name))
            continue;
        *slots[i] = self->physics[count++] = types[i]->create(self->model, error);
        if (!*slots[i])
            return false;
    }
    if (self->solid)
        physics_store(self->solid, "part", STORED_ONCE, 1, &self->part);
    return true;
}

static bool set_up_alone(Simulation *self, const Case *problem, Mesh *whole, Listener listener,
                         GError **error)
{
    Domain *domain = distribute(problem, whole, error);

    if (!domain)
        return false;
    self->model = model_new(problem, domain, case_section(problem, "fluid") != NULL, listener);
    return create_physics(self, error);
}

static Interface *find_interface(const Case *problem, Mesh *taken, GError **error)
{
    g_autoptr(Mesh) whole = taken;
    g_autoptr(Problems) problems = problems_new();
    g_autofree int *cell_zone = whole ? consistency_check(problem, whole, problems) : NULL;
    g_autoptr(Interface) interface = whole && problems_error_count(problems) == 0
                                         ? interface_find(problem, whole, cell_zone, problems)
                                         : interface_new();

    return parallel_agree(problems_pass(problems, error), error) ? g_steal_pointer(&interface) : NULL;
}

/* The coupling owns both models. */
static bool set_up_coupled(Simulation *self, const Case *problem, Mesh *whole, Listener listener,
                           GError **error)
{
    g_autoptr(Interface) interface = find_interface(problem, whole, error);

    self->coupling = interface ? coupling_new(problem, interface, listener, error) : NULL;
    if (!self->coupling)
        return false;
    self->physics[0] = self->solid = coupling_solid(self->coupling);
    self->physics[1] = self->coupling;
    self->physics[2] = self->fluid = coupling_fluid(self->coupling);
    self->model = self->solid->model;
    return true;
}

Simulation *simulation_new(const Case *problem, Mesh *whole, Listener listener, GError **error)
{
    const Section *time = case_section(problem, "time");
    g_autoptr(Simulation) self = g_new0(Simulation, 1);

    self->part = 1.0;
    /* An end that misses a multiple of the step only by rounding adds no step. */
    self->step_count =
        time ? MAX((int)ceil(section_number(time, "end") / section_number(time, "step") - 1e-6), 1) : 1;
    if (!memory_check(problem, whole, listener, error)) {
        mesh_free(whole);
        return NULL;
    }
    if (!(case_is_coupled(problem) ? set_up_coupled : set_up_alone)(self, problem, whole, listener, error))
        return NULL;
    self->monitors = monitors_new(self->physics, error);
    return self->monitors ? g_steal_pointer(&self) : NULL;
}

void simulation_free(Simulation *self)
{
    modes_clear(&self->modes);
    g_clear_pointer(&self->monitors, monitors_free);
    for (Physics **physics = self->physics; *physics; physics++)
        if (*physics != self->coupling)
            physics_free(*physics);
    if (self->coupling)
        physics_free(self->coupling);
    else if (self->model)
        model_free(self->model);
    g_free(self);
}

int simulation_cell_count(const Simulation *self)
{
    return self->model->domain->size.total_cells +
           (self->coupling ? self->fluid->model->domain->size.total_cells : 0);
}

double simulation_time(const Simulation *self, int step)
{
    const Section *time = case_section(self->model->problem, "time");

    if (!time)
        return step;
    return step == self->step_count ? section_number(time, "end") : step * section_number(time, "step");
}

static bool load_all(Simulation *self, double time, GError **error)
{
    for (Physics **physics = self->physics; *physics; physics++)
        if (!(*physics)->type->load(*physics, time, error))
            return false;
    return true;
}

bool simulation_try_loads(Simulation *self, GError **error)
{
    return load_all(self, simulation_time(self, 1), error) &&
           (self->step_count == 1 || load_all(self, simulation_time(self, self->step_count), error));
}

bool simulation_resume(Simulation *self, int step, GError **error)
{
    if (!load_all(self, simulation_time(self, step), error))
        return false;
    for (Physics **physics = self->physics; *physics; physics++)
        (*physics)->type->resume(*physics);
    return true;
}

static char *advice(const Simulation *self, const Physics *physics, const Step *step)
{
    if (physics->equation->balance.segregated)
        return g_strdup(_("Try a smaller field-relaxation, more max-corrections, or algorithm = coupled."));
    if (physics != self->solid || !solid_is_nonlinear(physics))
        return g_strdup(
            _("Try more max-iterations or linear-solver = direct in [numerics], and look for very "
              "flat cells with \"flexure check\"."));

    g_autofree char *carried =
        self->model->transient && step->start > 0.0
            ? g_strdup_printf(_("the loads of t = %s s"),
                              text_of_number(step->start + step->from * (step->end - step->start)).text)
            : g_strdup_printf(_("%s%% of the loads of t = %s s"),
                              text_of_number(round(1e3 * step->from) / 10.0).text,
                              text_of_number(step->end).text);
    return g_strdup_printf(
        _("The last that it carried was %s. More may collapse, buckle or crush it: try a smaller "
          "load, a prescribed displacement in its place, or a finer mesh."),
        carried);
}

/* Says where a solve failed and what to try. Returns false. */
static bool explain(const Simulation *self, const Physics *physics, const Step *step, GError **error)
{
    if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        return false;

    g_autoptr(GError) cause = g_steal_pointer(error);
    g_autofree char *next = advice(self, physics, step);
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("%s: [%s] did not converge at t = %s s: %s. %s"), case_path(self->model->problem),
                physics->type->name, text_of_number(step->end).text, cause->message, next);
    return false;
}

static bool advance_alone(const Simulation *self, Physics *physics, const Step *step, GError **error)
{
    if (!physics->type->load(physics, step->end, error) || !physics->type->solve(physics, step, error))
        return explain(self, physics, step, error);
    physics->type->accept(physics, step);
    return true;
}

static bool try_part(Simulation *self, const Step *step, GError **error)
{
    Physics *const coupled[] = {self->solid, self->pore, NULL};
    const bool solved = self->pore ? pore_solve_with_solid(self->pore, self->solid, step, error)
                                   : self->solid->type->solve(self->solid, step, error);

    for (Physics *const *physics = coupled; *physics; physics++) {
        if (solved)
            (*physics)->type->accept(*physics, step);
        else
            equation_rewind((*physics)->equation);
    }
    return solved;
}

/* A part that fails is halved; parts grow again while Newton's method finds them easy. */
static bool advance_solid(Simulation *self, Step step, GError **error)
{
    const double smallest_part = 1e-3;
    const int easy = 6; /* iterations */
    /* Plastic flow depends on the path, which a steady problem would otherwise take in one stride. */
    const double largest_part = !self->model->transient && solid_is_plastic(self->solid) ? 0.1 : 1.0;
    const Equation *equation = self->solid->equation;
    bool just_cut = false;

    if ((self->pore && !self->pore->type->load(self->pore, step.end, error)) ||
        !self->solid->type->load(self->solid, step.end, error))
        return false;
    while (step.from < 1.0) {
        const double parts = ceil((1.0 - step.from) / MIN(self->part, largest_part) - 1e-9);
        const int iterations_before = equation->newton_iterations;

        step.to = parts > 1.0 ? step.from + (1.0 - step.from) / parts : 1.0;
        if (try_part(self, &step, error)) {
            if (!just_cut && (self->pore || equation->newton_iterations - iterations_before <= easy))
                self->part = MIN(2.0 * self->part, largest_part);
            step.from = step.to;
            just_cut = false;
            continue;
        }
        self->part = 0.5 * (step.to - step.from);
        if (!g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED) ||
            !solid_is_nonlinear(self->solid) || self->part < smallest_part)
            return explain(self, self->solid, &step, error);
        g_clear_error(error);
        just_cut = true;
    }
    return true;
}

bool simulation_advance(Simulation *self, int step_number, GError **error)
{
    const Step step = {simulation_time(self, step_number - 1), simulation_time(self, step_number), 0.0, 1.0};

    if (self->coupling)
        return coupling_advance(self->coupling, step, error);
    if (self->fluid)
        return fluid_advance(self->fluid, step, error);
    if (step_number == 1 && self->solid && solid_starts_at_once(self->solid) &&
        !advance_solid(self, (Step){0}, error))
        return false;
    if (self->heat && !advance_alone(self, self->heat, &step, error))
        return false;
    if (self->solid)
        return advance_solid(self, step, error) &&
               (!case_section(self->model->problem, "modes") || modes_find(self->solid, &self->modes, error));
    return !self->pore || advance_alone(self, self->pore, &step, error);
}
