/* Where the unknowns stand: at the centre of each cell, and at the centre of each of its sides. A side
 * is a face where the cell's zone ends, so an interface between materials has two. Each cell's node is
 * followed by those of its sides. */
#pragma once

#include "mesh/parallel/domain.h"

typedef struct {
    int owned, count;
    int owned_sides;
    Adjacency sides; /* the faces of each cell's sides; an index into item numbers the side */
    int *side_cell;
    Vec3 *position;
    Halo *halo;
} Nodes;

Nodes *nodes_new(const Domain *domain);
void nodes_free(Nodes *nodes);

static inline int cell_node(const Nodes *nodes, int cell)
{
    return cell + nodes->sides.start[cell];
}

static inline int side_node(const Nodes *nodes, int side)
{
    return side + nodes->side_cell[side] + 1;
}

static inline int side_face(const Nodes *nodes, int side)
{
    return nodes->sides.item[side];
}

/* The cell's side on a face, or -1. */
int nodes_find_side(const Nodes *nodes, int cell, int face);
