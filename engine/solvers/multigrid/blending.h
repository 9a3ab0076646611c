/* A coarsening of the mesh's points that takes a ninth of the memory: each point follows a weighted mean of
 * the rigid motions of the clusters around it, so P has one number for each item. The weights know distances
 * and not stiffnesses, so it serves less well where materials differ. */
#pragma once

#include "solvers/multigrid/aggregation.h"

/* Fills in the support, the weights and the entries of the matrix. */
void blending_build(Coarsening *self, const Smoother *fine, const Adjacency *members);

void blending_restrict(const Coarsening *self, const BlockMatrix *matrix, const double *fine, double *coarse);
/* Adds to fine. */
void blending_prolong(const Coarsening *self, const BlockMatrix *matrix, const double *coarse, double *fine);
