/* The boundary of a whole mesh, sorted so that the faces near a place are found quickly. */
#pragma once

#include "mesh/core/box.h"
#include "mesh/core/geometry.h"

typedef struct {
    int face;
    double leeway; /* m: how far another mesh of the same surface may lie from the face */
    Box box;       /* with the leeway */
    Box subtree;   /* the faces are a k-d tree: the middle one of each range has the range's bounds */
    bool wet;
    double covered; /* the part of its area that the other side lies against */
} BoundaryFace;

typedef struct {
    const Mesh *mesh;
    Geometry *geometry;
    int count;
    BoundaryFace *faces;
} BoundarySearch;

BoundarySearch *skin_new(const Mesh *mesh);
void skin_free(BoundarySearch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BoundarySearch, skin_free)

/* Replaces found by the faces (BoundaryFace *) whose boxes meet this one. */
void skin_search(const BoundarySearch *self, Box box, GPtrArray *found);

typedef struct {
    double area;
    Vec3 centre; /* on the first face */
} CommonArea;

/* What two faces have in common, seen along the first one's normal; nothing unless they face each other
 * within their leeway. In a body of revolution the area is weighted by the radius. */
CommonArea skin_overlap(const BoundarySearch *first, const BoundaryFace *a, const BoundarySearch *second,
                        const BoundaryFace *b, bool revolved);
