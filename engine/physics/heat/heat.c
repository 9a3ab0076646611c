#include "physics/heat/heat.h"

#include "base/parallel.h"
#include "model/diffusion.h"
#include "model/equation.h"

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

static Physics *heat_create(Model *model, GError **error)
{
    static const FieldKind temperature = {"temperature", 1};
    Diffusion *self = g_new0(Diffusion, 1);

    diffusion_init(self, &heat_physics, model, "temperature");
    self->physics.fields = &temperature;
    self->physics.field_count = 1;
    self->physics.total = (FieldKind){"heat-flow", 1};
    if (!parallel_agree(read_materials(self, error), error) ||
        !diffusion_start(self, section_value(case_section(model->problem, "heat"), "initial-temperature"),
                         error)) {
        physics_free(&self->physics);
        return NULL;
    }
    model->temperature = (SharedField){&self->physics, self->value};
    return &self->physics;
}

/* The inflow is heat-flux + h (ambient - T); conditions on one face add up. */
static bool add_inflow(Diffusion *self, const Section *boundary, int side, double time, GError **error)
{
    const Space *space = self->physics.model->space;
    const Value *flux = section_value(boundary, "heat-flux");
    const Value *film = section_value(boundary, "heat-transfer-coefficient");
    const Value *ambient = section_value(boundary, "ambient-temperature");

    for (int q = space->surface_start[side]; (flux || film) && q < space->surface_start[side + 1]; q++) {
        const Vec3 position = space->surface[q].position;
        Vec3 inflow = {0};
        Vec3 h = {0};
        Vec3 far = {0};

        if (flux && !value_evaluate(flux, position, time, &inflow, error))
            return false;
        if (film && !(value_evaluate(film, position, time, &h, error) &&
                      value_evaluate(ambient, position, time, &far, error)))
            return false;
        self->inflow[q] += inflow.x + h.x * far.x;
        self->film[q] += h.x;
        self->side_flags[side] |= SIDE_LOADED;
    }
    return true;
}

static bool heat_load(Physics *physics, double time, GError **error)
{
    Diffusion *self = (Diffusion *)physics;
    const Model *model = physics->model;
    const gsize bytes = space_surface_count(model->space) * sizeof(double);
    g_autofree double *film_before = g_memdup2(self->film, bytes + sizeof(double));
    bool ok = model_property(model, "heat-source", time, self->source, error);

    memset(self->inflow, 0, bytes);
    memset(self->film, 0, bytes);
    for (int side = 0; side < model->space->nodes->owned_sides; side++)
        for (int i = 0; ok && i < adjacency_size(&model->side_boundaries, side); i++)
            ok = add_inflow(self, model_side_boundary(model, side, i), side, time, error);
    if (parallel_any(memcmp(film_before, self->film, bytes) != 0))
        equation_changed(physics->equation);
    return parallel_agree(ok, error) && diffusion_load(self, time, error);
}

const PhysicsType heat_physics = {
    .name = "heat",
    .create = heat_create,
    .free = diffusion_free,
    .load = heat_load,
    .solve = diffusion_solve,
    .accept = diffusion_accept,
    .resume = diffusion_resume,
    .prepare_results = diffusion_prepare_results,
    .release_results = diffusion_release_results,
    .sample = diffusion_sample,
    .total = diffusion_total,
};
