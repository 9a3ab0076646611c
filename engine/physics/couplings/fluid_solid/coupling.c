/* The coupling's life cycle. */
#include "physics/couplings/fluid_solid/state.h"
#include "physics/fluid/chambers.h"
#include "physics/fluid/fluid.h"
#include "physics/solid/solid.h"

static void coupling_free(Physics *physics)
{
    Coupling *self = (Coupling *)physics;

    g_clear_pointer(&self->accelerator, accelerator_free);
    transfer_free(self->transfer);
    model_free(self->fluid_model);
    model_free(self->solid_model);
    g_free(self->given);
    g_free(self->answered);
    g_free(self->past);
    g_free(self->compliances);
    g_free(self);
}

static bool coupling_load(Physics *physics, G_GNUC_UNUSED double time, G_GNUC_UNUSED GError **error)
{
    const Coupling *self = (const Coupling *)physics;

    transfer_displace(self->transfer, self->past);
    return true;
}

static void coupling_resume(Physics *physics)
{
    Coupling *self = (Coupling *)physics;

    accelerator_recall(self->accelerator);
    self->informed = true;
}

static const PhysicsType coupling_physics = {
    .name = "coupling",
    .free = coupling_free,
    .load = coupling_load,
    .resume = coupling_resume,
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
    self->given = g_new0(double, self->size);
    self->answered = g_new0(double, self->size);
    self->past = g_new0(double, (gsize)COUPLING_LEVELS * self->size);

    double *memory = accelerator_memory(self->accelerator, &length);
    physics_store(&self->physics, self->one_way ? "fixed-interface" : "interface", STORED_ONCE,
                  COUPLING_LEVELS * self->size, self->past);
    physics_store(&self->physics, "last-steps", STORED_ONCE, COUPLING_LEVELS - 1, self->lengths);
    physics_store(&self->physics, "longest-step", STORED_ONCE, 1, &self->longest);
    physics_store(&self->physics, "sensitivity", STORED_ONCE, 1, &self->sensitivity);
    physics_store(&self->physics, "compliances", STORED_ONCE, self->chamber_count, self->compliances);
    physics_store(&self->physics, "secants", STORED_ONCE, length, memory);
}

static void hear_nothing(G_GNUC_UNUSED void *context, G_GNUC_UNUSED const char *equation,
                         G_GNUC_UNUSED double residual)
{
}

static Model *model_of(const Case *problem, const Medium *medium, bool fluid, Listener listener)
{
    /* Over thousands of steps the inner iterations would drown those of the coupling. */
    if (case_section(problem, "time"))
        listener.residual = hear_nothing;
    return model_new(problem, domain_distribute(medium->mesh, medium->cell_zone), fluid, listener);
}

Physics *coupling_new(const Case *problem, Interface *interface, Listener listener, GError **error)
{
    Model *solid = model_of(problem, &interface->solid, false, listener);
    Coupling *self = g_new0(Coupling, 1);

    physics_init(&self->physics, &coupling_physics, solid);
    self->section = case_section_or_defaults(problem, "coupling");
    self->solid_model = solid;
    self->fluid_model = model_of(problem, &interface->fluid, true, listener);
    self->listener = listener;
    self->effort.method = section_text(self->section, "method");
    self->one_way = g_str_equal(self->effort.method, "one-way");
    self->transfer = transfer_new(interface, self->fluid_model, solid, !self->one_way);

    self->solid = solid_physics.create(solid, error);
    self->fluid = self->solid ? fluid_physics.create(self->fluid_model, error) : NULL;
    if (self->fluid) {
        allocate(self);
        return &self->physics;
    }
    g_clear_pointer(&self->solid, physics_free);
    physics_free(&self->physics);
    return NULL;
}

Physics *coupling_solid(const Physics *physics)
{
    return ((const Coupling *)physics)->solid;
}

Physics *coupling_fluid(const Physics *physics)
{
    return ((const Coupling *)physics)->fluid;
}

CouplingEffort coupling_effort(const Physics *physics)
{
    return ((const Coupling *)physics)->effort;
}
