/* The numbering of a space. A node holds the value of each component of a field at its position. */
#pragma once

#include "base/adjacency.h"
#include "base/halo.h"
#include "base/lanes.h"

#include <stdbool.h>

typedef struct {
    int owned, count; /* copies of other ranks' nodes follow the owned ones */
    Vec3 *position;
    Halo *halo;

    /* For each owned cell, its nodes, in an order that does not depend on the partition. */
    Adjacency of_cell;
    bool shared; /* cells have nodes in common, so some of an owned cell's may be copies */
    int *cell;   /* for each node, a cell that has it; an owned cell for an owned node */
    /* For each owned node, its weight in an integral over the body, m^3. It need not be positive. */
    double *volume;
} Nodes;

void nodes_free(Nodes *self);

/* Collective. From the components of the owned nodes, end to end, to all nodes. */
void nodes_spread(const Nodes *self, int components, const double *u, Lanes *field);
