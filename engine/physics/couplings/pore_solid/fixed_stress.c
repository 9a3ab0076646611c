/* The fixed-stress split (Kim, Tchelepi and Juanes 2011): while the flow is solved, the solid is taken to
 * swell by compliance times the change of pressure. That converges for any step and any stiffness. */
#include "model/coupling.h"
#include "physics/pore/keys.h"
#include "physics/pore/pore.h"
#include "physics/solid/keys.h"
#include "solvers/acceleration/secant.h"

typedef struct {
    Physics physics;
    Pore *pore;
    Physics *solid;
    double *compliance; /* 1/Pa, at the material points; NULL until the first step in time */
} FixedStress;

/* Between the bulk modulus and the constrained one: lambda + mu. */
static void add_compliance(FixedStress *self, const Physics *solid)
{
    const Space *space = solid->model->space;

    self->compliance = g_new0(double, space->point_count + 1);
    for (int point = 0; point < space->point_count; point++) {
        const Stiffness stiffness = solid->equation->balance.residual.stiffness[space->point_cell[point]];

        self->compliance[point] = 1.0 / (stiffness.normal - 0.5 * stiffness.shear);
        self->pore->diffusion.capacity[point] += self->compliance[point];
    }
}

static bool solve_flow(FixedStress *self, const Step *step, GError **error)
{
    const Model *model = self->pore->diffusion.physics.model;
    const double *dilatation = self->pore->dilatation->values;

    for (int point = 0; point < model->space->point_count; point++)
        self->pore->diffusion.offset[point] =
            dilatation[point] - self->compliance[point] * self->pore->applied[point];
    return diffusion_solve(&self->pore->diffusion.physics, step, error);
}

/* Anderson acceleration of p = flow(solid(p)). last_output and last_change are those of the last round. */
static void accelerate(FixedStress *self, Secant *rounds, bool first, double *change, double *last_output,
                       double *last_change)
{
    const int count = self->pore->diffusion.physics.model->space->point_count;

    for (int point = 0; point < count; point++) {
        last_output[point] -= self->pore->applied[point];
        last_change[point] -= change[point];
    }
    if (!first)
        secant_add(rounds, last_output, last_change);
    memcpy(last_output, self->pore->applied, count * sizeof(double));
    memcpy(last_change, change, count * sizeof(double));
    secant_cancel(rounds, self->pore->applied, change);
}

/* Solves both to this share of their tolerance. */
static bool solve_round(FixedStress *self, Physics *solid, const Step *step, double share, GError **error)
{
    Equation *flow = self->pore->diffusion.physics.equation;
    const double tolerance = flow->tolerance;

    solid->equation->tolerance = flow->tolerance = share * tolerance;

    const bool solved = solid->type->solve(solid, step, error) && solve_flow(self, step, error);
    solid->equation->tolerance = flow->tolerance = tolerance;
    return solved;
}

/* The step is done when the solid is in balance under the pressure that the flow has just given. Close to
 * that, a change that either solver would let pass could keep the rounds from ending, so they get stricter.
 */
static bool iterate(FixedStress *self, Physics *solid, const Step *step, Secant *rounds, GError **error)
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
            change[point] = self->pore->diffusion.value[point] - self->pore->applied[point];
            self->pore->applied[point] = self->pore->diffusion.value[point];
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

static Physics *flow_of(const Physics *physics)
{
    return &((const FixedStress *)physics)->pore->diffusion.physics;
}

static Physics *solid_of(const Physics *physics)
{
    return ((const FixedStress *)physics)->solid;
}

static bool fixed_stress_solve(Physics *physics, const Step *step, GError **error)
{
    FixedStress *self = (FixedStress *)physics;
    double *applied = self->pore->applied;
    const int count = physics->model->space->point_count;

    if (!physics->model->transient) {
        if (!diffusion_solve(flow_of(physics), step, error))
            return false;
        for (int point = 0; point < count; point++)
            applied[point] = step->to * self->pore->diffusion.value[point];
        return self->solid->type->solve(self->solid, step, error);
    }
    if (!self->compliance)
        add_compliance(self, self->solid);

    g_autofree double *before = g_memdup2(applied, (count + 1) * sizeof(double));
    Secant *rounds = secant_new(count, 30);
    const bool solved = iterate(self, self->solid, step, rounds, error);

    secant_free(rounds);
    if (!solved)
        memcpy(applied, before, count * sizeof(double));
    return solved;
}

static bool fixed_stress_load(Physics *physics, double time, GError **error)
{
    return diffusion_load(flow_of(physics), time, error) &&
           solid_of(physics)->type->load(solid_of(physics), time, error);
}

static void fixed_stress_accept(Physics *physics, const Step *step)
{
    solid_of(physics)->type->accept(solid_of(physics), step);
    diffusion_accept(flow_of(physics), step);
}

static void fixed_stress_rewind(Physics *physics)
{
    solid_of(physics)->type->rewind(solid_of(physics));
    diffusion_rewind(flow_of(physics));
}

/* The rounds swell the count of Newton's iterations, which then says nothing of how hard an increment was. */
static StepPolicy fixed_stress_policy(Physics *physics)
{
    StepPolicy policy = solid_of(physics)->type->step_policy(solid_of(physics));

    policy.iterations = NULL;
    policy.responds_at_once = false;
    return policy;
}

static char *fixed_stress_advise(Physics *physics, const Step *step, const char **culprit)
{
    *culprit = solid_of(physics)->type->name;
    return solid_of(physics)->type->advise(solid_of(physics), step, culprit);
}

static void fixed_stress_free(Physics *physics)
{
    g_free(((FixedStress *)physics)->compliance);
    g_free(physics);
}

static const PhysicsType fixed_stress_physics = {
    .name = "fixed-stress",
    .free = fixed_stress_free,
    .load = fixed_stress_load,
    .solve = fixed_stress_solve,
    .accept = fixed_stress_accept,
    .rewind = fixed_stress_rewind,
    .step_policy = fixed_stress_policy,
    .advise = fixed_stress_advise,
};

static Physics *fixed_stress_create(const Case *problem G_GNUC_UNUSED, const MediumMesh *meshes G_GNUC_UNUSED,
                                    Problems *problems G_GNUC_UNUSED)
{
    FixedStress *self = g_new0(FixedStress, 1);

    physics_init(&self->physics, &fixed_stress_physics, NULL);
    return &self->physics;
}

static void fixed_stress_join(Physics *physics, Physics *pore, Physics *solid)
{
    FixedStress *self = (FixedStress *)physics;

    physics->model = solid->model;
    self->pore = (Pore *)pore;
    self->solid = solid;
}

const CouplingType pore_solid_coupling = {
    .members = {&pore_kind, &solid_kind},
    .create = fixed_stress_create,
    .join = fixed_stress_join,
};
