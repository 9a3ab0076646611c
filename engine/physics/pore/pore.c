#include "physics/pore/pore.h"

#include "base/parallel.h"
#include "model/diffusion.h"
#include "model/equation.h"
#include "solvers/acceleration/secant.h"

#include <glib/gi18n.h>

/* The fixed-stress split: while the flow is solved, the solid is taken to swell by compliance times the
 * change of pressure. That converges for any step and any stiffness. */
typedef struct {
    Diffusion diffusion;
    double *compliance; /* 1/Pa, at the material points; NULL until the first coupled step */
    double *applied;    /* the pressure that the solid feels */
} Pore;

static void pore_free(Physics *physics)
{
    g_free(((Pore *)physics)->compliance);
    g_free(((Pore *)physics)->applied);
    diffusion_free(physics);
}

static bool read_materials(Diffusion *self, GError **error)
{
    const Model *model = self->physics.model;
    g_autofree double *viscosity = g_new0(double, model->space->point_count + 1);
    g_autofree double *bulk_modulus = g_new0(double, model->space->point_count + 1);

    if (!model_property(model, "permeability", 0.0, self->conductivity, error) ||
        !model_property(model, "pore-fluid-viscosity", 0.0, viscosity, error) ||
        !model_property(model, "porosity", 0.0, self->capacity, error) ||
        !model_property(model, "pore-fluid-bulk-modulus", 0.0, bulk_modulus, error))
        return false;
    for (int point = 0; point < model->space->point_count; point++) {
        self->conductivity[point] /= viscosity[point];
        self->capacity[point] = model->transient ? self->capacity[point] / bulk_modulus[point] : 0.0;
    }
    return true;
}

static Physics *pore_create(Model *model, GError **error)
{
    static const FieldKind pressure = {"pore-pressure", 1};
    const Value *initial = section_value(case_section(model->problem, "pore-pressure"), "initial-pressure");
    Pore *self = g_new0(Pore, 1);
    Physics *physics = &self->diffusion.physics;

    diffusion_init(&self->diffusion, &pore_physics, model, "pore-pressure");
    physics->fields = &pressure;
    physics->field_count = 1;
    physics->total = (FieldKind){"flow-rate", 1};
    if (!parallel_agree(read_materials(&self->diffusion, error), error) ||
        !diffusion_start(&self->diffusion, initial, error)) {
        physics_free(physics);
        return NULL;
    }
    self->applied = g_memdup2(self->diffusion.value, (model->space->point_count + 1) * sizeof(double));
    physics_store(physics, "applied", STORED_AT_POINTS, 1, self->applied);
    model->pore_pressure = (SharedField){physics, self->applied};
    return physics;
}

static bool pore_load(Physics *physics, double time, GError **error)
{
    return diffusion_load((Diffusion *)physics, time, error);
}

/* Between the bulk modulus and the constrained one: lambda + mu. */
static void add_compliance(Pore *self, const Physics *solid)
{
    const Space *space = solid->model->space;

    self->compliance = g_new0(double, space->point_count + 1);
    for (int point = 0; point < space->point_count; point++) {
        const Stiffness stiffness = solid->equation->balance.residual.stiffness[space->point_cell[point]];

        self->compliance[point] = 1.0 / (stiffness.normal - 0.5 * stiffness.shear);
        self->diffusion.capacity[point] += self->compliance[point];
    }
}

static bool solve_flow(Pore *self, const Step *step, GError **error)
{
    const Model *model = self->diffusion.physics.model;

    for (int point = 0; point < model->space->point_count; point++)
        self->diffusion.offset[point] =
            model->dilatation.at_points[point] - self->compliance[point] * self->applied[point];
    return diffusion_solve(&self->diffusion.physics, step, error);
}

/* Anderson acceleration of p = flow(solid(p)). last_output and last_change are those of the last round. */
static void accelerate(Pore *self, Secant *rounds, bool first, double *change, double *last_output,
                       double *last_change)
{
    const int count = self->diffusion.physics.model->space->point_count;

    for (int point = 0; point < count; point++) {
        last_output[point] -= self->applied[point];
        last_change[point] -= change[point];
    }
    if (!first)
        secant_add(rounds, last_output, last_change);
    memcpy(last_output, self->applied, count * sizeof(double));
    memcpy(last_change, change, count * sizeof(double));
    secant_cancel(rounds, self->applied, change);
}

/* Solves both to this share of their tolerance. */
static bool solve_round(Pore *self, Physics *solid, const Step *step, double share, GError **error)
{
    Equation *flow = self->diffusion.physics.equation;
    const double tolerance = flow->tolerance;

    solid->equation->tolerance = flow->tolerance = share * tolerance;

    const bool solved = solid->type->solve(solid, step, error) && solve_flow(self, step, error);
    solid->equation->tolerance = flow->tolerance = tolerance;
    return solved;
}

/* The step is done when the solid is in balance under the pressure that the flow has just given. Close to
 * that, a change that either solver would let pass could keep the rounds from ending, so they get stricter.
 */
static bool iterate(Pore *self, Physics *solid, const Step *step, Secant *rounds, GError **error)
{
    const int most_rounds = 200;
    const int count = solid->model->space->point_count;
    g_autofree double *change = g_new0(double, count + 1);
    g_autofree double *last_output = g_new0(double, count + 1);
    g_autofree double *last_change = g_new0(double, count + 1);
    double share = 1.0;

    for (int round = 0; round < most_rounds; round++) {
        if (!solve_round(self, solid, step, share, error))
            return false;
        for (int point = 0; point < count; point++) {
            change[point] = self->diffusion.value[point] - self->applied[point];
            self->applied[point] = self->diffusion.value[point];
        }
        if (equation_holds(solid->equation))
            return true;
        if (solid->equation->norm < 30.0 * solid->equation->tolerance * solid->equation->load)
            share = MAX(0.3 * share, 1e-3);
        accelerate(self, rounds, round == 0, change, last_output, last_change);
    }
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("the pore pressure and the solid do not agree after %d rounds"), most_rounds);
    return false;
}

bool pore_solve_with_solid(Physics *pore, Physics *solid, const Step *step, GError **error)
{
    Pore *self = (Pore *)pore;
    const int count = pore->model->space->point_count;

    if (!pore->model->transient) {
        if (!diffusion_solve(pore, step, error))
            return false;
        for (int point = 0; point < count; point++)
            self->applied[point] = step->to * self->diffusion.value[point];
        return solid->type->solve(solid, step, error);
    }
    if (!self->compliance)
        add_compliance(self, solid);

    g_autofree double *before = g_memdup2(self->applied, (count + 1) * sizeof(double));
    Secant *rounds = secant_new(count, 30);
    const bool solved = iterate(self, solid, step, rounds, error);

    secant_free(rounds);
    if (!solved)
        memcpy(self->applied, before, count * sizeof(double));
    return solved;
}

const PhysicsType pore_physics = {
    .name = "pore-pressure",
    .create = pore_create,
    .free = pore_free,
    .load = pore_load,
    .solve = diffusion_solve,
    .accept = diffusion_accept,
    .resume = diffusion_resume,
    .prepare_results = diffusion_prepare_results,
    .release_results = diffusion_release_results,
    .sample = diffusion_sample,
    .total = diffusion_total,
};
