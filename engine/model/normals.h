/* The normals of the smooth surface that some faces stand for. Held along its facets' own normals, a
 * curved surface could not slide. */
#pragma once

#include "mesh/parallel/domain.h"

typedef struct SmoothSurface SmoothSurface;

/* Of the patches with these names. Faces that meet at more than 30 degrees have an edge between them. */
SmoothSurface *smooth_surface_new(const Domain *domain, const char *const *patches);
void smooth_surface_free(SmoothSurface *self);

/* Outward, at a position on one of its faces. */
Vec3 smooth_surface_normal(const SmoothSurface *self, int face, Vec3 position);
/* How far the normal on that face may be out, in radians; zero where the surface is flat. */
double smooth_surface_tilt(const SmoothSurface *self, int face);
