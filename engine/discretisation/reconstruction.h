/* A field in the owned cells, for the results. A cell's polynomial is made when it is asked for, since those
 * of all cells would take ten times the memory; so ask cell by cell. */
#pragma once

#include "discretisation/space.h"

typedef struct {
    const Space *space;
    Lanes *field; /* at all nodes */
    int cell;
    Polynomial polynomial; /* of that cell */
} Reconstruction;

/* Collective. u has the components of the owned nodes end to end. */
static inline Reconstruction *reconstruction_new(const Space *space, int components, const double *u)
{
    Reconstruction *self = g_new(Reconstruction, 1);

    *self = (Reconstruction){space, g_new0(Lanes, space->nodes->count + 1), -1};
    lanes_unpack(u, components, space->nodes->owned, self->field);
    halo_update(space->nodes->halo, self->field, LANE_COUNT);
    return self;
}

static inline void reconstruction_free(Reconstruction *self)
{
    if (self)
        g_free(self->field);
    g_free(self);
}

/* Good until another cell is asked for. */
static inline const Polynomial *reconstruction_in(Reconstruction *self, int cell)
{
    if (cell != self->cell)
        self->space->type->reconstruct(self->space, self->field, cell, cell + 1, &self->polynomial);
    self->cell = cell;
    return &self->polynomial;
}

static inline Lanes reconstruction_at(Reconstruction *self, int cell, Vec3 position)
{
    return polynomial_value(reconstruction_in(self, cell),
                            vec_sub(position, self->space->domain->geometry->cell_centre[cell]));
}
