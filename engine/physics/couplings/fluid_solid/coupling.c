/* The coupling's life cycle. */
#include "model/coupling.h"
#include "base/json_text.h"
#include "physics/couplings/fluid_solid/adoption.h"
#include "physics/couplings/fluid_solid/iteration.h"
#include "physics/couplings/fluid_solid/stepping.h"
#include "physics/fluid/chambers.h"
#include "physics/fluid/keys.h"
#include "physics/solid/keys.h"

static void coupling_free(Physics *physics)
{
    Coupling *self = (Coupling *)physics;

    g_clear_pointer(&self->accelerator, accelerator_free);
    g_clear_pointer(&self->interface, interface_free);
    g_clear_pointer(&self->transfer, transfer_free);
    g_free(self->fluid_displacement);
    g_free(self->solid_displacement);
    g_free(self->old_displacements);
    g_free(self->compliances);
    g_free(self);
}

static bool coupling_load(Physics *physics, G_GNUC_UNUSED double time, G_GNUC_UNUSED GError **error)
{
    const Coupling *self = (const Coupling *)physics;

    transfer_displace(self->transfer, self->old_displacements);
    return true;
}

static void coupling_resume(Physics *physics)
{
    Coupling *self = (Coupling *)physics;

    accelerator_recall(self->accelerator);
    self->history_valid = true;
}

static void describe_effort(const Physics *physics, JsonObject *object)
{
    const CouplingEffort effort = ((const Coupling *)physics)->effort;

    json_set_text(object, "method", effort.method);
    json_object_set_int_member(object, "total", effort.iterations);
    json_set_number(object, "mean", (double)effort.iterations / MAX(effort.parts, 1));
    json_object_set_int_member(object, "most", effort.most);
    json_object_set_int_member(object, "increments", effort.parts);
    json_object_set_int_member(object, "retries", effort.retries);
}

static const PhysicsType coupling_physics = {
    .name = "coupling",
    .free = coupling_free,
    .load = coupling_load,
    .solve = coupling_solve,
    .accept = coupling_accept,
    .rewind = coupling_rewind,
    .resume = coupling_resume,
    .adopt = coupling_adopt,
    .step_policy = coupling_step_policy,
    .longest_part = coupling_longest_part,
    .may_retry = coupling_may_retry,
    .advise = coupling_advise,
    .review = coupling_review,
    .describe_effort = describe_effort,
};

static AcceleratorSettings settings_of(const Section *section)
{
    const char *method = section_text(section, "method");

    return (AcceleratorSettings){g_str_equal(method, "iqn-ils")  ? METHOD_IQN_ILS
                                 : g_str_equal(method, "aitken") ? METHOD_AITKEN
                                                                 : METHOD_FIXED_RELAXATION,
                                 section_number(section, "relaxation"),
                                 (int)section_number(section, "reuse")};
}

static void allocate(Coupling *self)
{
    int length = 0;

    self->chamber_count = fluid_chamber_count(self->fluid);
    self->compliances = g_new(double, self->chamber_count + 1);
    for (int i = 0; i < self->chamber_count; i++)
        self->compliances[i] = 1.0; /* any will do while the pressure is zero */
    self->size = transfer_size(self->transfer) + self->chamber_count;
    self->accelerator = accelerator_new(self->size, settings_of(self->section));
    self->fluid_displacement = g_new0(double, self->size);
    self->solid_displacement = g_new0(double, self->size);
    self->old_displacements = g_new0(double, (gsize)COUPLING_LEVELS * self->size);

    double *memory = accelerator_memory(self->accelerator, &length);
    physics_store(&self->physics, self->one_way ? "fixed-interface" : "interface", STORED_ONCE, MAP_BY_FACES,
                  COUPLING_LEVELS * self->size, self->old_displacements);
    physics_store(&self->physics, "last-steps", STORED_ONCE, MAP_COPIED, COUPLING_LEVELS - 1, self->lengths);
    physics_store(&self->physics, "longest-step", STORED_ONCE, MAP_COPIED, 1, &self->longest);
    physics_store(&self->physics, "sensitivity", STORED_ONCE, MAP_RESET, 1, &self->sensitivity);
    physics_store(&self->physics, "compliances", STORED_ONCE, MAP_BY_FACES, self->chamber_count,
                  self->compliances);
    physics_store(&self->physics, "secants", STORED_ONCE, MAP_RESET, length, memory);
}

static void ignore_residual(G_GNUC_UNUSED void *context, G_GNUC_UNUSED const char *equation,
                            G_GNUC_UNUSED double residual)
{
}

static Physics *coupling_create(const Case *problem, const MediumMesh *meshes, Problems *problems)
{
    Coupling *self = g_new0(Coupling, 1);

    physics_init(&self->physics, &coupling_physics, NULL);
    self->section = case_section_or_defaults(problem, "coupling");
    self->effort.method = section_text(self->section, "method");
    self->one_way = g_str_equal(self->effort.method, "one-way");
    self->interface = meshes[MEDIUM_FLUID].mesh ? interface_find(problem, meshes[MEDIUM_FLUID].mesh,
                                                                 meshes[MEDIUM_SOLID].mesh, problems)
                                                : interface_new();
    return &self->physics;
}

static void coupling_lay_on(Physics *physics, Model *const *models)
{
    Coupling *self = (Coupling *)physics;

    physics->model = self->solid_model = models[MEDIUM_SOLID];
    self->fluid_model = models[MEDIUM_FLUID];
    self->listener = self->solid_model->listener;
    /* Over thousands of steps the inner iterations would drown those of the coupling. */
    if (self->solid_model->transient)
        self->solid_model->listener.residual = self->fluid_model->listener.residual = ignore_residual;
    self->transfer = transfer_new(self->interface, self->fluid_model, self->solid_model, !self->one_way);
    g_clear_pointer(&self->interface, interface_free);
}

static void coupling_join(Physics *physics, Physics *solid, Physics *fluid)
{
    Coupling *self = (Coupling *)physics;

    self->solid = solid;
    self->fluid = fluid;
    allocate(self);
}

const CouplingType fluid_solid_coupling = {
    .members = {&solid_kind, &fluid_kind},
    .create = coupling_create,
    .lay_on = coupling_lay_on,
    .join = coupling_join,
};
