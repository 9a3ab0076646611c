/* A mesh as most files give it: points, elements of any dimension, and named groups. The elements of the
 * highest dimension become the cells; those of one less only mark faces. */
#pragma once

#include "base/integers.h"
#include "mesh/core/cell_shape.h"

#include <stdbool.h>

/* An edge is straight if its mid-side node is within this share of its length from the middle of the chord.
 * That passes the round-off of a CAD kernel, and moves no surface by as much as a cell's own error. */
#define ELEMENTS_STRAIGHTNESS 1e-6

typedef struct {
    GArray *points; /* Vec3 */
    GByteArray *shapes;
    GArray *starts, *corners; /* int; for a polyhedron, its faces in the layout of CellShapeFacts */
    GArray *entities;         /* int: the CAD entity of each element, or 0 */
    GPtrArray *groups;        /* MeshSet of elements, in any order */
    GArray *mid_sides;        /* int, in threes: the ends of an edge, then its mid-side node */
    Marks marks;              /* in any order; those on no edge or corner of a cell are dropped */
    bool has_spare_faces;     /* of bodies that were left out on purpose */
} Elements;

Elements *elements_new(void);
void elements_free(Elements *elements);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Elements, elements_free)

/* These return the new index. Corners must be indices of points by the time the mesh is built. */
int elements_add_point(Elements *elements, Vec3 position);
int elements_add(Elements *elements, CellShape shape, const int *corners, int count, int entity);

void elements_add_mid_side(Elements *elements, int first, int second, int node);
/* For the first so many edges of an element, in the order of CellShapeFacts. A negative node is left out. */
void elements_add_mid_sides(Elements *elements, int element, const int *nodes, int count);

/* Matches the faces and turns reversed elements round. Elements with repeated corners collapse to simpler
 * shapes. The result is not yet connected or checked: see mesh_finish(). */
Mesh *elements_to_mesh(const Elements *elements, GPtrArray *warnings, GError **error);

/* The same. Targets gets, for each element, its cell, the face that it marks, or -1. */
Mesh *elements_to_mapped_mesh(const Elements *elements, int *targets, GPtrArray *warnings, GError **error);

int elements_top_dimension(const Elements *elements);

static inline int elements_count(const Elements *elements)
{
    return (int)elements->shapes->len;
}

static inline const int *elements_corners(const Elements *elements, int element)
{
    return integers_of(elements->corners) + integers_of(elements->starts)[element];
}

static inline int elements_size(const Elements *elements, int element)
{
    return integers_of(elements->starts)[element + 1] - integers_of(elements->starts)[element];
}

static inline int elements_dimension(const Elements *elements, int element)
{
    return shape_facts(elements->shapes->data[element])->dimension;
}
