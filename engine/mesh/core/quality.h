/* How well shaped the cells are. */
#pragma once

#include "mesh/core/geometry.h"

/* Below this roundness a cell counts as poor. */
#define QUALITY_POOR 0.1

typedef struct {
    /* 1 for a regular tetrahedron, a cube and their like, and 0 for a flat cell: the cell's volume over that
     * of the regular shape with the same surface, to the power that makes it a ratio of lengths. */
    double *roundness; /* for each cell */
    double least_roundness, mean_roundness;
    int worst_cell, poor_cells;
    /* The angle between a face's normal and the line that joins the centres of its cells; radians. */
    double most_non_orthogonality, mean_non_orthogonality;
    /* How far from a face's centre that line passes, over its length. */
    double most_skewness;
} Quality;

Quality quality_measure(const Mesh *mesh, const Geometry *geometry);
void quality_clear(Quality *quality);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Quality, quality_clear)
