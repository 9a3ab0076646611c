/* The numbered edges of a connected mesh, made by those who need them. */
#pragma once

#include "mesh/core/mesh.h"

typedef struct {
    int count;
    int (*ends)[2];
    /* A standard shape has its edges in the order of CellShapeFacts, on the corners that shape_of_cell()
     * gives. Edge k of a polygon leaves corner k. A polyhedron's are in no order. */
    Adjacency cell_edges;
    Adjacency point_edges; /* rising */
} Edges;

/* Each edge runs from its lower point to its higher, and edges rise by the first, then by the second. */
Edges *edges_new(const Mesh *mesh);
/* With the caller's numbering and directions. Takes over the ends, which list every edge once. */
Edges *edges_new_from_ends(const Mesh *mesh, int (*ends)[2], int count);
void edges_free(Edges *edges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Edges, edges_free)

/* The edge that joins two points, given in either order, or -1. */
int edges_find(const Edges *edges, int first, int second);

/* For each point, those that an edge joins it to and that have a higher key, by rising key. With NULL the key
 * of a point is its index. */
Adjacency edges_higher_neighbours(const Mesh *mesh, const int *key);
