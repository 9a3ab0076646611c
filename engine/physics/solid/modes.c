/* What the eigenproblems of vibration and buckling set against the tangent. */
#include "base/parallel.h"
#include "physics/solid/solid_private.h"

static void weigh_mass(const void *context, Batch batch, Jet *jets)
{
    const double *density = context;

    for (int q = 0; q < batch.count; q++)
        jets[q] = (Jet){density[batch.first + q] * jets[q].value};
}

/* Turning a stressed body turns its stress: dP = dH sigma. The weight is the stiffness that is lost, -dP. */
static void weigh_stress(const void *context, Batch batch, Jet *jets)
{
    const Solid *solid = context;

    for (int q = 0; q < batch.count; q++) {
        const Tensor stress = tensor_from_six(solid->results + (gsize)(batch.first + q) * RESULT_WIDTH);
        const double radius = solid->space->point_position[batch.first + q].x;
        const double hoop =
            solid->idealisation == IDEALISATION_AXISYMMETRIC ? jets[q].value[0] / radius / radius : 0.0;

        lanes_from_tensor(tensor_scale(-1.0, tensor_product(lanes_to_tensor(jets[q].gradient), stress)),
                          jets[q].gradient);
        jets[q].value = (Lanes){-stress.at[2][2] * hoop};
    }
}

/* A pressure turns with its surface, t = -p cof(F) N; a ring would otherwise seem a third stronger. */
static void weigh_pressure(const void *context, Batch batch, Jet *jets)
{
    const Solid *solid = context;
    const Space *space = solid->space;

    for (int q = batch.first; q < batch.first + batch.count; q++, jets++) {
        const double radius = space->surface[q].position.x;
        Tensor H = lanes_to_tensor(jets->gradient);

        if (solid->idealisation == IDEALISATION_AXISYMMETRIC && radius > 0.0)
            H.at[2][2] = jets->value[0] / radius;
        jets->value = solid->now.traction[q][3] *
                      lanes_from_vec(tensor_apply(tensor_cofactor_rate(tensor_spherical(1.0), H),
                                                  vec_unit(space->surface[q].area)));
    }
}

/* With no terms yet. */
static Form begin_eigenproblem(Solid *self)
{
    Equation *equation = self->physics.equation;

    if (equation->balance.linearise) {
        equation->balance.linearise(self, true);
        equation_changed(equation);
    }
    if (!self->no_stabilisation)
        self->no_stabilisation = g_new0(double, self->space->domain->size.facing_cells + 1);
    return (Form){
        .components = self->space->dimension,
        .stiffness = self->materials->stiffness,
        .side_flags = self->boundary->side_flags,
        .held = self->boundary->held,
        .softening = self->no_stabilisation,
    };
}

bool solid_mass(Physics *physics, Form *form, GError **error)
{
    Solid *self = (Solid *)physics;

    if (!self->modal_density)
        self->modal_density = g_new0(double, self->space->point_count + 1);
    *form = begin_eigenproblem(self);
    term_sum_add(&form->in_cells, weigh_mass, self->modal_density);
    return parallel_agree(model_property(physics->model, "density", 0.0, self->modal_density, error), error);
}

bool solid_stress_softening(Physics *physics, Form *form, GError **error G_GNUC_UNUSED)
{
    Solid *self = (Solid *)physics;

    *form = begin_eigenproblem(self);
    term_sum_add(&form->in_cells, weigh_stress, self);
    if (self->boundary->any & CONDITION_PRESSES)
        term_sum_add(&form->on_surface, weigh_pressure, self);
    return true;
}
