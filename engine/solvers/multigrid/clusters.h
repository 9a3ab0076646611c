/* Gathers each rank's own points of a matrix into clusters of neighbours, greedily, as in Vanek, Mandel and
 * Brezina (1996). */
#pragma once

#include "solvers/multigrid/block_matrix.h"

/* The caller frees every member. */
typedef struct {
    int owned;         /* the rest are other ranks' clusters, which hold this rank's copies of points */
    Adjacency members; /* the points of each */
    Vec3 *centre;
    Halo *halo;
} Clusters;

/* Collective. */
Clusters clusters_find(const BlockMatrix *matrix);
