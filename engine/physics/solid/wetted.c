#include "physics/solid/wetted.h"

#include "physics/solid/solid_private.h"

Tensor solid_held_on(const Physics *physics, int side)
{
    const Solid *self = (const Solid *)physics;

    return self->boundary->side_flags[side] & SIDE_HELD
               ? lanes_to_tensor(self->boundary->held[self->space->surface_start[side]].column)
               : (Tensor){0};
}

void solid_surface_displacements(Physics *physics, const Place *places, int count, Vec3 *displacements)
{
    const Solid *self = (const Solid *)physics;
    g_autoptr(Reconstruction) field =
        reconstruction_new(self->space, self->space->dimension, physics->equation->u);

    for (int i = 0; i < count; i++) {
        const Place *place = &places[i];
        Lanes u = reconstruction_at(field, place->cell, place->position);
        BoundaryValue known;

        if (self->boundary->side_flags[place->side] & SIDE_HELD &&
            boundary_evaluate(self->boundary, place->side,
                              model_inside_side(physics->model, place->side, place->position), self->time,
                              &known, NULL))
            u += project(&known.held, self->loaded_part * known.prescribed - u);
        displacements[i] = lanes_to_vec(u);
    }
}
