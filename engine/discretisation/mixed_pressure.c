#include "discretisation/mixed_pressure.h"

#include "base/parallel.h"

/* Bulk moduli over 2 mu. The soft solid has a Poisson's ratio of 0.45; the pressures pay from about 0.497. */
static const double soft_modulus = 5.0;
static const double worthwhile_modulus = 80.0;

MixedPressure *mixed_pressure_new(const Space *space, const Stiffness *stiffness, const double *keep)
{
    const Geometry *geometry = space->domain->geometry;
    const int count = space->domain->size.owned_cells;
    MixedPressure *self = g_new(MixedPressure, 1);

    *self = (MixedPressure){stiffness, count, g_new0(double, count + 1), g_new0(double, count + 1)};
    for (int cell = 0; cell < count; cell++) {
        const double modulus = stiffness[cell].normal - 2.0 / 3.0 * stiffness[cell].shear;

        self->area[cell] = pow(geometry->cell_volume[cell], 1.0 - 1.0 / space->dimension) *
                           space_revolution(space, geometry->cell_centre[cell]);
        if (keep[cell] < 1.0) {
            mixed_pressure_set_modulus(self, cell, modulus);
            self->gain = MAX(self->gain, modulus / stiffness[cell].shear);
        }
    }
    self->gain = parallel_max(self->gain);
    if (self->gain > worthwhile_modulus)
        return self;
    mixed_pressure_free(self);
    return NULL;
}

void mixed_pressure_free(MixedPressure *self)
{
    g_free(self->excess);
    g_free(self->area);
    g_free(self);
}

void mixed_pressure_set_modulus(MixedPressure *self, int cell, double modulus)
{
    const double soft = soft_modulus * self->stiffness[cell].shear;

    self->excess[cell] = modulus > 2.0 * soft ? modulus - soft : 0.0;
}

void mixed_pressure_release(MixedPressure *self, bool released)
{
    if (self)
        self->released = released;
}

/* The constraint's row is 2 mu times its error in dilatation, as a force. */
void mixed_pressure_apply(Space *space, const Form *form, const double *unknowns, double *residual)
{
    MixedPressure *self = form->mixed_pressure;
    const double *pressure = self->pressure = unknowns + (gsize)space->nodes->owned * form->components;
    double *rows = self->dilatation = residual + (gsize)space->nodes->owned * form->components;

    self->released = true;
    space_apply(space, form, unknowns, residual, NULL);
    self->released = false;
    self->pressure = self->dilatation = NULL;
    for (int cell = 0; cell < self->count; cell++)
        rows[cell] = self->area[cell] *
                     (self->excess[cell] > 0.0
                          ? self->stiffness[cell].shear * (pressure[cell] / self->excess[cell] - rows[cell])
                          : pressure[cell]);
}

/* The Schur complement is about V (1 / excess + 1 / (2 mu + lambda of the soft solid)). */
void mixed_pressure_precondition(const Space *space, const Form *form, const double *residual,
                                 double *correction)
{
    const MixedPressure *self = form->mixed_pressure;
    const gsize first = (gsize)space->nodes->owned * form->components;
    const double compliance = 1.0 / (soft_modulus + 2.0 / 3.0);

    for (int cell = 0; cell < self->count; cell++)
        correction[first + cell] =
            residual[first + cell] / self->area[cell] /
            (self->excess[cell] > 0.0 ? compliance + self->stiffness[cell].shear / self->excess[cell] : 1.0);
}
