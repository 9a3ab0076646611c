/* A mesh as most files give it: points, elements of any dimension, and named groups. The elements of the
 * highest dimension become the cells; those of one less only mark faces. */
#pragma once

#include "base/integers.h"
#include "mesh/core/cell_shape.h"

#include <stdbool.h>

typedef struct {
    GArray *points; /* Vec3 */
    GByteArray *shapes;
    GArray *starts, *corners; /* int; for a polyhedron, its faces in the layout of CellShapeFacts */
    GArray *entities;         /* int: the CAD entity of each element, or 0 */
    GPtrArray *groups;        /* MeshSet of elements, in any order */
    GPtrArray *point_groups;  /* MeshSet of points: names the boundary faces whose corners are all in it */
} Elements;

Elements *elements_new(void);
void elements_free(Elements *elements);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Elements, elements_free)

/* These return the new index. Corners must be indices of points by the time the mesh is built. */
int elements_add_point(Elements *elements, Vec3 position);
int elements_add(Elements *elements, CellShape shape, const int *corners, int count, int entity);

/* Matches the faces and turns reversed elements round. Elements with repeated corners collapse to simpler
 * shapes. The result is not yet connected or checked: see mesh_finish(). */
Mesh *elements_to_mesh(const Elements *elements, GPtrArray *warnings, GError **error);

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
