#include "physics/solid/rotation_limit.h"

#include "base/parallel.h"

/* rad: it stretches by 4.5%, which every law bears. */
#define LARGEST_ROTATION 0.3
/* rad: beyond this a slender body's old preconditioner takes bending for stretching. */
#define OUTDATING_ROTATION 0.03

/* A mean of high order over the volume, which a few cells at a sharp corner do not rule. */
double solid_rotation(const Solid *self, const double *change)
{
    const double order = 8.0;
    const Domain *domain = self->space->domain;
    Reconstruction *field = reconstruction_new(self->space, self->space->dimension, change);
    double sums[2] = {0};

    for (int cell = 0; cell < domain->size.owned_cells; cell++) {
        const Tensor F = tensor_add_spherical(self->H[(gsize)cell * self->space->points_per_cell], 1.0);
        const Tensor gradient = reconstruction_central_gradient(field, cell);
        const double angle = tensor_turn(tensor_product(gradient, tensor_inverse(F)));

        sums[0] += domain->geometry->cell_volume[cell] * pow(angle, order);
        sums[1] += domain->geometry->cell_volume[cell];
    }
    reconstruction_free(field);
    parallel_sum_each(sums, 2);
    return pow(sums[0] / sums[1], 1.0 / order);
}

/* Corrections that outgrow the limit after a whole step diverge. */
void rotation_limit_apply(RotationLimit *self, double angle, NewtonStep *step)
{
    const bool whole = !(angle > LARGEST_ROTATION);

    if (!whole) {
        step->share = MIN(step->share, LARGEST_ROTATION / angle);
        step->may_rise = true;
        step->hopeless |= self->was_whole && !self->may_grow;
    }
    self->was_whole = whole;
}

/* The step that moves the supports is whole. */
static bool limit_rotation(void *context, NewtonStep *step, GError **error G_GNUC_UNUSED)
{
    RotationLimit *self = context;
    Equation *equation = self->solid->physics.equation;
    const double angle = solid_rotation(self->solid, equation->correction);

    if (angle > OUTDATING_ROTATION)
        krylov_forget(equation->solver);
    rotation_limit_apply(self, step->iteration == 0 && equation_supports_move(equation) ? 0.0 : angle, step);
    return true;
}

NewtonHooks rotation_limit_hooks(RotationLimit *self)
{
    return (NewtonHooks){self, .before_step = limit_rotation};
}
