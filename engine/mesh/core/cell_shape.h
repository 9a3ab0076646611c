/* The standard shapes of cells, with their corners in VTK's order; a wedge's in that before VTK 9.7. */
#pragma once

#include "mesh/core/mesh.h"

typedef enum {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_TRIANGLE,
    SHAPE_QUADRILATERAL,
    SHAPE_POLYGON,
    SHAPE_TETRAHEDRON,
    SHAPE_PYRAMID,
    SHAPE_WEDGE,
    SHAPE_HEXAHEDRON,
    SHAPE_POLYHEDRON,
    SHAPE_COUNT,
} CellShape;

enum {
    SHAPE_CORNER_LIMIT = 8
};

typedef struct {
    const char *name;
    int dimension;
    int corner_count; /* 0: any */
    int vtk_type;
    /* Of a standard solid: the number of faces, then the size and the corners of each, normal outward. */
    const int *faces;
    /* Of a standard shape: the two corners of each edge, in the order of VTK's mid-side nodes. */
    int edge_count;
    const int (*edges)[2];
} CellShapeFacts;

const CellShapeFacts *shape_facts(CellShape shape);

/* The shape of a line or polygon. */
CellShape shape_of_face(int corner_count);

/* Recognises a cell. Corners receives as many points as the cell has: in VTK's order for a standard shape,
 * anticlockwise for a polygon. */
CellShape shape_of_cell(const Mesh *mesh, int cell, int *corners);

/* The most points that any cell has. */
int shape_most_corners(const Mesh *mesh);
