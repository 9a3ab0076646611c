/* What the finite volume schemes share. The unknowns stand at the centre of each cell and at the centre of
 * each of its sides; each cell's node is followed by those of its sides. A field in a cell is a Polynomial
 * about its centre, fitted to the nodes of a stencil. */
#pragma once

#include "discretisation/polynomial.h"
#include "discretisation/space.h"

/* From the mesh's points to the owned nodes. */
typedef struct {
    Adjacency points;
    float *weights;
} Interpolation;

/* The pattern of the operator, and colours such that nodes of one colour share no row. */
typedef struct {
    int first_row;     /* the global number of the first owned node */
    Adjacency columns; /* for each owned node: global numbers, rising */
    int *colour;       /* for every node of every rank */
    int colour_count;
} Colouring;

/* The first member of a scheme's data. */
typedef struct {
    Adjacency stencil; /* for each owned cell, the other nodes that its reconstruction reads */
    /* A cell's fluxes are weighed by the polynomials too, and so act on every node that they read. Else they
     * act on the cell's own nodes, and are stabilised with 2 mu + lambda. */
    bool variational;
    /* If variational: for each node, the conductance of the jumps that it makes in other cells' polynomials.
     */
    double *influence;
    Interpolation interpolation; /* made by the first preconditioner */
    Colouring colouring;         /* made by the first assembly */
    Lanes *field, *residual;     /* scratch, for all nodes */
} FiniteVolume;

static inline FiniteVolume *finite_volume(const Space *space)
{
    return space->data;
}

static inline int cell_node(const Space *space, int cell)
{
    return cell + space->sides.faces.start[cell];
}

static inline int side_node(const Space *space, int side)
{
    return side + space->sides.cell[side] + 1;
}

Nodes *finite_volume_nodes(const Space *space);
/* Gives the space its nodes, and zeroed data of this size that starts with a FiniteVolume. */
void *finite_volume_set_up(Space *space, gsize size);
void finite_volume_clear(FiniteVolume *self);

/* The surface points are each face's rule, or its centre alone. */
void finite_volume_place_surface(Space *space, bool whole_rule);

/* Adds the residual at the owned nodes, from u at all nodes. */
typedef void (*FluxBalance)(Space *space, const Form *form, const Lanes *u, Lanes *residual,
                            Lanes *side_force);

/* For SpaceType. */
void finite_volume_apply(Space *space, FluxBalance balance, const Form *form, const double *u,
                         double *residual, Lanes *side_force);
void finite_volume_evaluate(const Space *space, int cell, const Lanes *coefficients, Vec3 position,
                            Lanes *value, Lanes *gradient);
