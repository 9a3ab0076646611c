/* Finds points in a distributed mesh. A point goes to each rank whose bounding box holds it, is looked up
 * there in a tree of the cells' boxes, and stays with the rank that has the nearest cell. The result does not
 * depend on the partition. */
#pragma once

#include "discretisation/transfer/route.h"
#include "mesh/parallel/domain.h"

/* How far, in diameters of the larger cell, one mesh of a surface may lie from another. A chord across a
 * quarter of a circle is 0.21 of its length from the arc. */
#define FACETING_GAP 0.25

/* The cosine of the largest angle between two facets that stand for the same piece of a surface. */
#define FACETS_AGREE 0.5

typedef struct {
    Vec3 position; /* where values are wanted */
    Vec3 sought;   /* what is looked for: the position, or a point near it */
    /* Zero to look for a cell. Else a unit normal, to look for a face that ends its zone and faces the same
     * way. */
    Vec3 facing;
    double diameter; /* of the cell that asks, m */
    int zone;
    int body; /* in the mesh that is searched, or -1 for any */
} Query;

/* A query, on the rank that has found it. */
typedef struct {
    int cell;
    int face; /* or -1 */
    Vec3 position;
    Vec3 nearest; /* to what was sought, in the cell or on the face */
} Hit;

typedef struct {
    bool *found; /* for each of this rank's queries */
    int hit_count;
    Hit *hits; /* of any rank's queries, in this rank's cells */
    Route *route;
} Location;

typedef struct Locator Locator;

/* Collective. */
Locator *locator_new(const Domain *domain);
void locator_free(Locator *self);

/* Collective. */
Location *locator_find(const Locator *self, const Query *queries, int count);
void location_free(Location *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Location, location_free)

/* Collective. From width doubles for each hit to as many for each query that was found. */
static inline void location_fetch(const Location *self, const void *at_hits, int width, void *at_queries)
{
    route_reply(self->route, at_hits, width * sizeof(double), at_queries);
}

/* The diagonal of its bounding box, m. */
double cell_diameter(const Mesh *mesh, int cell);
