/* Evaluates a field in the owned cells. A cell's coefficients are made when they are asked for, since those
 * of all cells would take ten times the memory; so ask cell by cell. */
#pragma once

#include "discretisation/space.h"

typedef struct {
    const Space *space;
    Lanes *field; /* at all nodes */
    int cell;
    Lanes coefficients[]; /* of that cell */
} Reconstruction;

/* Collective. u has the components of the owned nodes end to end. */
static inline Reconstruction *reconstruction_new(const Space *space, int components, const double *u)
{
    Reconstruction *self = g_malloc0(sizeof *self + space->type->coefficient_count * sizeof(Lanes));

    *self = (Reconstruction){space, g_new0(Lanes, space->nodes->count + 1), -1};
    nodes_spread(space->nodes, components, u, self->field);
    return self;
}

static inline void reconstruction_free(Reconstruction *self)
{
    if (self)
        g_free(self->field);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reconstruction, reconstruction_free)

/* The gradient is three columns, or NULL. The position may lie a little outside the cell. */
static inline void reconstruction_evaluate(Reconstruction *self, int cell, Vec3 position, Lanes *value,
                                           Lanes *gradient)
{
    const SpaceType *type = self->space->type;

    if (cell != self->cell)
        type->expand(self->space, self->field, cell, self->coefficients);
    self->cell = cell;
    type->evaluate(self->space, cell, self->coefficients, position, value, gradient);
}

static inline Lanes reconstruction_at(Reconstruction *self, int cell, Vec3 position)
{
    Lanes value;

    reconstruction_evaluate(self, cell, position, &value, NULL);
    return value;
}

static inline Jet reconstruction_jet(Reconstruction *self, int cell, Vec3 position)
{
    Jet jet;

    reconstruction_evaluate(self, cell, position, &jet.value, jet.gradient);
    return jet;
}

static inline Tensor reconstruction_central_gradient(Reconstruction *self, int cell)
{
    const Jet jet = reconstruction_jet(self, cell, self->space->domain->geometry->cell_centre[cell]);

    return lanes_to_tensor(jet.gradient);
}
