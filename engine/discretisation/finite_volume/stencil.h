/* Chooses the nodes that a cell's quadratic is fitted to. The choice does not depend on the partition. */
#pragma once

#include "discretisation/finite_volume/finite_volume.h"

typedef struct {
    int node;
    bool adjacent; /* across one of the cell's faces, or on one */
    Vec3 offset;   /* from the cell's centre, in the cell's metric */
    double distance_squared;
} StencilEntry;

typedef struct StencilFinder StencilFinder;

StencilFinder *stencil_finder_new(const Space *space);
void stencil_finder_free(StencilFinder *finder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StencilFinder, stencil_finder_free)

/* The nodes of the cell's zone that share a point with it; if wide, or with those cells. Where there are
 * many, the nearest. The metric maps offsets so that the cell looks round. The finder owns the result. */
const StencilEntry *stencil_find(StencilFinder *finder, int cell, Tensor metric, bool wide, int *count);
