/* A coarsening of the mesh's points that takes a ninth of the memory: each point follows a weighted mean of
 * the rigid motions of the clusters around it, so P has one number for each item. The weights know distances
 * and not stiffnesses, so it serves less well where materials differ. It is smoothed aggregation (Vanek,
 * Mandel and Brezina 1996) with a graph Laplacian in place of A, which gives a partition of unity. */
#pragma once

#include "solvers/multigrid/coarsening.h"

/* Needs a matrix in single precision. */
extern const CoarseningType blending_coarsening;
