/* What the finite elements keep. A cell's corners are taken in the order of their numbers in the whole mesh,
 * so that its nodes and points do not depend on the partition. */
#pragma once

#include "discretisation/finite_element/lagrange.h"
#include "discretisation/space.h"
#include "mesh/core/quadratic_map.h"

/* A surface point, in its cell. */
typedef struct {
    Barycentric place;
    Vec3 slopes[4]; /* the gradients of L */
} SidePoint;

typedef struct {
    int (
        *ends)[2]; /* for each node, the points of the mesh at the ends of its edge; a corner's point twice */
    double values[ELEMENT_POINT_LIMIT][ELEMENT_NODE_LIMIT]; /* of the basis, at a cell's points */
    Vec3 *gradients;          /* of the basis: for each material point, one for each node of its cell */
    SidePoint *side_points;   /* for each surface point */
    double *side_conductance; /* for each owned side, over its area; m^-1, and for a whole revolution */
    Lanes *field, *residual;  /* scratch, for all nodes */
} FiniteElements;

static inline FiniteElements *elements_of(const Space *space)
{
    return space->data;
}

/* element_nodes.c: collective. */
bool element_nodes_accept(const Domain *domain, GError **error);
void element_nodes_number(Space *space);
/* The points of the mesh at an owned cell's corners. */
void element_corners(const Space *space, int cell, int *corners);

/* element_points.c: the first is collective, and also weighs the nodes. */
void element_points_place(Space *space);
QuadraticMap element_map(const Space *space, int cell);
/* Fills in the gradients of L, and returns |det J|. */
double element_slopes(const QuadraticMap *map, const Barycentric *place, Vec3 *slopes);
/* Where a position lies in the cell, or near it. */
Barycentric element_locate(const QuadraticMap *map, Vec3 position);

/* element_apply.c */
void elements_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force);
/* An owned cell's matrix for a linear form, by rows; the components of a node lie together. */
void element_stiffness(const Space *space, const Form *form, int cell, double *entries);
