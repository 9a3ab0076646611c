#include "physics/pore/pore.h"

#include "base/parallel.h"
#include "physics/pore/keys.h"

static void pore_free(Physics *physics)
{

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

    const Value *initial = section_value(case_section(model->problem, "pore-pressure"), "initial-pressure");
    Pore *self = g_new0(Pore, 1);
    Physics *physics = &self->diffusion.physics;

    diffusion_init(&self->diffusion, &pore_physics, model, "pore-pressure", "flow-rate");
    self->dilatation = physics_need(physics, "dilatation");
    if (!parallel_agree(read_materials(&self->diffusion, error), error) ||
        !diffusion_start(&self->diffusion, initial, (ContactRules){.only_bonds = self->dilatation != NULL},
                         error)) {
        physics_free(physics);
        return NULL;
    }
    self->applied = g_memdup2(self->diffusion.value, (model->space->point_count + 1) * sizeof(double));
    physics_store(physics, "applied", STORED_AT_POINTS, MAP_INTERPOLATED, 1, self->applied);
    SharedField *shared = physics_provide(physics, "pore-pressure");
    if (shared)
        shared->values = self->applied;
    return physics;
}

const PhysicsType pore_physics = {
    .name = "pore-pressure",
    .kind = &pore_kind,
    .create = pore_create,
    .free = pore_free,
    .load = diffusion_load,
    .solve = diffusion_solve,
    .prepare_results = diffusion_prepare_results,
    DIFFUSION_OPERATIONS,
};
