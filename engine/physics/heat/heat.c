#include "physics/heat/heat.h"

#include "base/parallel.h"
#include "model/diffusion.h"
#include "physics/heat/keys.h"

typedef struct {
    Diffusion diffusion;
    SharedField *temperature; /* or NULL */
    bool warned_of_range;
} Heat;

static bool read_materials(Diffusion *self, GError **error)
{
    const Model *model = self->physics.model;
    g_autofree double *density = g_new0(double, model->space->point_count + 1);

    if (!model_property(model, "conductivity", 0.0, self->conductivity, error) ||
        !model_property(model, "specific-heat", 0.0, self->capacity, error) ||
        !model_property(model, "density", 0.0, density, error))
        return false;
    for (int point = 0; point < model->space->point_count; point++)
        self->capacity[point] *= density[point];
    return true;
}

/* A user who couples a flow may well expect it to cool the solid. */
static void warn_of_insulated_interface(const Diffusion *self)
{
    const Model *model = self->physics.model;
    bool insulated = false;

    for (int side = 0; side < model->space->sides.owned; side++)
        insulated |= model_side_is_wet(model, side) && !self->boundary->side_flags[side];
    if (parallel_any(insulated))
        model_warn(
            model, "%s",
            _("the fluid carries no heat, so wetted faces with no thermal condition are insulated; give "
              "them a heat-transfer-coefficient, or heat-flux = 0 if that is meant"));
}

static Physics *heat_create(Model *model, GError **error)
{
    const Value *initial = section_value(case_section(model->problem, "heat"), "initial-temperature");
    Heat *self = g_new0(Heat, 1);
    Physics *physics = &self->diffusion.physics;

    diffusion_init(&self->diffusion, &heat_physics, model, "temperature", "heat-flow");
    if (!parallel_agree(read_materials(&self->diffusion, error), error) ||
        !diffusion_start(&self->diffusion, initial,
                         (ContactRules){"conductance", physics_need(physics, "contact-closure")}, error)) {
        physics_free(physics);
        return NULL;
    }
    warn_of_insulated_interface(&self->diffusion);
    self->temperature = physics_provide(physics, "temperature");
    if (self->temperature)
        self->temperature->values = self->diffusion.value;
    return physics;
}

static bool heat_load(Physics *physics, double time, GError **error)
{
    return parallel_agree(
               model_property(physics->model, "heat-source", time, ((Diffusion *)physics)->source, error),
               error) &&
           diffusion_load(physics, time, error);
}

static bool heat_solve(Physics *physics, const Step *step, GError **error)
{
    const Heat *self = (const Heat *)physics;

    if (self->temperature)
        self->temperature->time = physics->model->transient ? step_time(step) : step->end;
    return diffusion_solve(physics, step, error);
}

/* A case that works in differences from a boundary at 0 K may undershoot a little, as any field does at a
 * steep front. */
static void heat_prepare_results(Physics *physics)
{
    const double undershoot = 0.05; /* of the highest temperature */
    Heat *self = (Heat *)physics;
    double extremes[2] = {0.0, 0.0}; /* the lowest, and the highest negated */

    diffusion_prepare_results(physics);
    if (self->warned_of_range)
        return;
    for (int i = 0; i < physics->equation->size; i++) {
        extremes[0] = MIN(extremes[0], physics->equation->u[i]);
        extremes[1] = MIN(extremes[1], -physics->equation->u[i]);
    }
    parallel_min_each(extremes, 2);
    self->warned_of_range = extremes[0] < undershoot * extremes[1];
    if (self->warned_of_range)
        model_warn(physics->model,
                   _("the temperature falls to %.4g K, below absolute zero; check the signs and units of the "
                     "heat fluxes and sources"),
                   extremes[0]);
}

const PhysicsType heat_physics = {
    .name = "heat",
    .kind = &heat_kind,
    .create = heat_create,
    .free = diffusion_free,
    .load = heat_load,
    .solve = heat_solve,
    .adopt = heat_adopt,
    .prepare_results = heat_prepare_results,
    DIFFUSION_OPERATIONS,
};
