/* The boundary of a whole mesh, sorted so that the faces near a place are found quickly. Their order
 * numbers the interface's points, and so is part of a checkpoint's format. */
#pragma once

#include "mesh/core/box.h"
#include "mesh/core/geometry.h"

typedef struct {
    int face;
    double gap_tolerance; /* m: how far another mesh of the same surface may lie from the face */
    Box box;              /* with the gap tolerance */
    Box subtree;          /* the faces are a k-d tree: the middle one of each range has the range's bounds */
    bool wet;
    double covered; /* the part of its area that the other side lies against */
} SearchFace;

typedef struct {
    const Mesh *mesh;
    Geometry *geometry;
    int count;
    SearchFace *faces;
} BoundarySearch;

BoundarySearch *boundary_search_new(const Mesh *mesh);
void boundary_search_free(BoundarySearch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BoundarySearch, boundary_search_free)

/* Replaces found by the faces (SearchFace *) whose boxes meet this one. */
void boundary_search_find(const BoundarySearch *self, Box box, GPtrArray *found);

typedef struct {
    double area;
    Vec3 centre; /* on the first face */
} CommonArea;

/* What two faces have in common, seen along the first one's normal; nothing unless they face each other
 * within their gap tolerance. In a body of revolution the area is weighted by the radius. */
CommonArea boundary_search_overlap(const BoundarySearch *first, const SearchFace *a,
                                   const BoundarySearch *second, const SearchFace *b, bool revolved);
