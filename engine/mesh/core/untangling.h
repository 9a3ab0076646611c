/* Makes room for curved faces by curving the edges inside a body, which changes no shape. */
#pragma once

#include "mesh/core/edges.h"

/* For each edge, whether it is free to move: on no boundary, CAD face or curve, patch or border of a region,
 * and with only triangles or tetrahedra around it. */
bool *untangling_free_edges(const Mesh *mesh, const Edges *edges);

/* Moves the free mid-side nodes of the cells whose scaled Jacobian is below the least. Some may stay below
 * it. */
void untangling_move_nodes(Mesh *mesh, const Edges *edges, const bool *is_free, double least);
