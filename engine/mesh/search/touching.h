/* Where the regions of a mesh meet: they share faces, or lie against each other without. */
#pragma once

#include "mesh/core/geometry.h"

/* For each face, the region beyond it, or -1. Regions are those of mesh_cell_regions(). Beyond a boundary
 * face is any other region that has a face within a tenth of a cell. */
int *touching_regions(const Mesh *mesh, const Geometry *geometry, const int *cell_region);

/* For each boundary face, one of another part that lies against it within this share of its size; else -1. */
int *touching_faces_of_parts(const Mesh *mesh, const Geometry *geometry, const int *cell_part, double share);

typedef struct {
    int regions[2]; /* rising */
    double area;    /* m^2, or m in 2-D */
    bool joined;    /* by at least one face */
} Touching;

/* An array of Touching, one for each pair of regions. */
GArray *touching_pairs(const Mesh *mesh, const Geometry *geometry);
