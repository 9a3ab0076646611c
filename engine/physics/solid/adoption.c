/* The solid's state from another mesh. */
#include "physics/solid/solid_private.h"

static void note_displacement(const void *context, Batch batch, Jet *jets)
{
    const Inertia *inertia = context;

    for (int q = 0; q < batch.count; q++) {
        inertia->motion[batch.first + q].displacement = lanes_to_vec(jets[q].value);
        jets[q] = (Jet){0};
    }
}

/* The points must start from where the mapped nodes put them. A difference, however small, would be taken for
 * a motion within the next step, and give an acceleration that grows as the step shrinks. */
static void place_points(Solid *self)
{
    const Equation *equation = self->physics.equation;
    g_autofree double *unused = g_new0(double, equation->size + 1);
    Form form = equation->balance.residual;

    form.in_cells = (TermSum){1, {{note_displacement, self->inertia}}};
    form.on_surface = (TermSum){0};
    form.mortar = NULL;
    form.mixed_pressure = NULL;
    space_apply(self->physics.model->space, &form, equation->accepted, unused, NULL);
}

bool solid_adopt(Physics *physics, Physics *old, const Remap *remap G_GNUC_UNUSED, double time G_GNUC_UNUSED,
                 GError **error G_GNUC_UNUSED)
{
    Solid *self = (Solid *)physics;

    physics->type->resume(physics);
    if (self->inertia)
        place_points(self);
    if (self->contacts)
        contacts_adopt(self->contacts, ((Solid *)old)->contacts);
    return true;
}
