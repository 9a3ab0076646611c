#include "physics/fluid/packing.h"

void packing_clear(Packing *packing)
{
    g_free(packing->before);
    g_free(packing->after);
    g_free(packing->weights);
}

Packing packing_new(const Fluid *self)
{
    const int width = self->fv->dimension + (self->turbulence ? 3 : 1);
    const int measured = width * self->fv->cell_count;
    const int length = measured + (self->algorithm == ALGORITHM_COUPLED ? 0 : fluid_face_count(self));

    return (Packing){width,
                     measured,
                     length,
                     g_new0(double, length + 1),
                     g_new0(double, length + 1),
                     g_new0(double, measured + 1)};
}

/* The turbulence is mixed by its logarithms, and so stays positive. */
void packing_read(const Fluid *self, const Packing *packing, double *vector)
{
    for (const FlowCell *cell = self->now.cells; cell < self->now.cells + self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            *vector++ = cell->u.at[i];
        *vector++ = cell->p;
        for (int i = 0; self->turbulence && i < 2; i++)
            *vector++ = log(cell->turbulence[i]);
    }
    for (int face = 0; face < packing->length - packing->measured; face++)
        *vector++ = self->now.faces[face].flux;
}

void packing_write(Fluid *self, const Packing *packing, const double *vector)
{
    for (FlowCell *cell = self->now.cells; cell < self->now.cells + self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            cell->u.at[i] = *vector++;
        cell->p = *vector++;
        for (int i = 0; self->turbulence && i < 2; i++, vector++)
            cell->turbulence[i] = CLAMP(exp(*vector), 0.5 * cell->turbulence[i], 2.0 * cell->turbulence[i]);
    }
    for (int face = 0; face < packing->length - packing->measured; face++)
        self->now.faces[face].flux = *vector++;
}

/* Every change counts as the speed that it stands for. */
void packing_weigh(const Fluid *self, Packing *packing)
{
    double *weight = packing->weights;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        for (int i = 0; i < self->fv->dimension; i++)
            *weight++ = 1.0;
        *weight++ = 1.0 / ((self->rate.now + self->derived[cell].rate) * fv_mesh_cell_size(self->fv, cell));
        for (int i = 0; self->turbulence && i < 2; i++)
            *weight++ = sqrt(self->now.cells[cell].turbulence[0]);
    }
}
