/* What the name of an Abaqus element type tells. */
#pragma once

#include "mesh/core/cell_shape.h"

enum {
    ABAQUS_NODE_LIMIT = 27
};

typedef enum {
    FAMILY_CONTINUUM, /* also trusses, and whatever only marks faces */
    FAMILY_PLANE_STRESS,
    FAMILY_AXISYMMETRIC,
    FAMILY_SHELL,
    FAMILY_BEAM,
} ElementFamily;

typedef struct {
    CellShape shape; /* SHAPE_POINT for a type that cannot be read */
    int node_count;
    ElementFamily family;
} AbaqusType;

AbaqusType abaqus_type(const char *name);

enum {
    SIDE_WHOLE = -1, /* the element itself, as the top or bottom of a shell */
    SIDE_UNKNOWN = -2,
};

/* The face, or in 2-D the edge, that a label of *SURFACE names, from 0 in the order of CellShapeFacts. */
int abaqus_side(CellShape shape, ElementFamily family, const char *label);
