/* Where the unknowns stand: at the centre of each cell, and at the centre of each of its sides. Each cell's
 * node is followed by those of its sides. */
#pragma once

#include "discretisation/sides.h"

typedef struct {
    int owned, count;
    Sides sides; /* borrowed */
    Vec3 *position;
    Halo *halo;
} Nodes;

Nodes *nodes_new(const Domain *domain, Sides sides);
void nodes_free(Nodes *nodes);

static inline int cell_node(const Nodes *nodes, int cell)
{
    return cell + nodes->sides.faces.start[cell];
}

static inline int side_node(const Nodes *nodes, int side)
{
    return side + nodes->sides.cell[side] + 1;
}

static inline int side_face(const Nodes *nodes, int side)
{
    return nodes->sides.faces.item[side];
}
