#include "output/mode_shape.h"

#include "discretisation/reconstruction.h"

typedef struct {
    Physics physics;

    Reconstruction *reconstruction;
} ModeShape;

static void mode_shape_free(Physics *physics)
{
    reconstruction_free(((ModeShape *)physics)->reconstruction);
    g_free(physics);
}

static void mode_shape_sample(const Physics *physics, Place place, double *values, double *trust)
{
    const Lanes value =
        reconstruction_at(((const ModeShape *)physics)->reconstruction, place.cell, place.position);

    for (int i = 0; i < 3; i++) {
        values[i] = value[i];
        trust[i] = TRUST_INSIDE;
    }
}

Physics *mode_shape_new(Model *model, const char *name, const double *displacement)
{
    static const PhysicsType type = {.name = "shape", .free = mode_shape_free, .sample = mode_shape_sample};
    ModeShape *self = g_new0(ModeShape, 1);

    physics_init(&self->physics, &type, model);
    g_array_append_vals(self->physics.fields,
                        &(Quantity){name, .components = 3, .component_names = axis_names}, 1);
    self->reconstruction = reconstruction_new(model->space, model->space->dimension, displacement);
    return &self->physics;
}
