/* Shares the cells and points of a whole mesh among the ranks, and numbers them for locality. */
#pragma once

#include "base/halo.h"
#include "mesh/core/mesh.h"

typedef struct {
    int *cell_order; /* neighbours lie close together in it; each rank's cells keep this order */
    int *face_order;
    Origin *cell_origin;
    Origin *point_origin; /* a point belongs to the lowest rank that has one of its cells */
} Partition;

Partition *partition_new(const Mesh *mesh, int ranks);
void partition_free(Partition *partition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Partition, partition_free)
