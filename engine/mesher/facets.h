/* Triangles, or segments in the plane, in a tree of boxes that answers where a ray lands and how near the
 * nearest is. */
#pragma once

#include "mesh/core/box.h"
#include "mesh/core/triangle.h"

#include <glib.h>

typedef struct {
    Vec3 corner[3]; /* a segment repeats its second */
    Vec3 normal;    /* of unit length */
    double area;
    int body, cad_face;
    double size; /* the cell size wanted on it */
} SurfaceTriangle;

typedef struct FacetTree FacetTree;

typedef struct {
    double distance;
    const SurfaceTriangle *facet; /* the nearest, or NULL */
    int crossings;
} RayHit;

Vec3 facet_centre(const SurfaceTriangle *facet, int dimension);

/* The tree refers to the facets. Call facet_tree_update() whenever their sizes have changed. */
FacetTree *facet_tree_new(const SurfaceTriangle *facets, int count, int dimension);
void facet_tree_update(FacetTree *tree);
void facet_tree_free(FacetTree *tree);

/* Follows a ray from the centre of a facet through the other facets of its body. */
RayHit facet_tree_cast(const FacetTree *tree, const SurfaceTriangle *from, Vec3 direction);

/* The least of largest and, over the facets, size + growth * distance. */
double facet_tree_size(const FacetTree *tree, Vec3 point, double growth, double largest);

/* The nearest facet of one CAD face, or NULL if it has none. The sizes must be finite. */
const SurfaceTriangle *facet_tree_nearest(const FacetTree *tree, Vec3 point, int cad_face);
