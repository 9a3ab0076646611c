/* Maps arrays from one space to another, on a different mesh of the same body. Between equal meshes every map
 * is the identity. All is collective. */
#pragma once

#include "discretisation/space.h"
#include "discretisation/transfer/overlay.h"

typedef struct Remap {
    const Space *from, *to;
    Overlay *overlay;
    Location *points; /* the material points of "to" */
} Remap;

/* An error names a place that only one of the meshes has. Both spaces must outlive it. */
Remap *remap_new(const Space *from, const Space *to, GError **error);
void remap_free(Remap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Remap, remap_free)

/* A solution, with the components of the owned nodes end to end. Exact for what the old space can represent.
 */
bool remap_nodes(const Remap *self, int components, const double *from, double *to, GError **error);

/* The others take width doubles at each material point. The first is exact for a linear field; */
void remap_interpolated(const Remap *self, int width, const double *from, double *to);
/* the second makes no new value: it copies the nearest point of the cell that a new point lies in. */
void remap_nearest(const Remap *self, int width, const double *from, double *to);

/* Interpolates, and keeps the integral over each material. Where the facets of a curved surface give the two
 * meshes different volumes it keeps the mean, so that a uniform field stays as it is. The weights are NULL,
 * or at the points a factor on the volume, such as the heat capacity for a temperature. */
void remap_conserved(const Remap *self, const double *from, const double *from_weights, double *to,
                     const double *to_weights);
