/* Sizes, centres and moments of faces and cells.
 *
 * A quadrilateral is the bilinear surface through its corners; a larger polygon is a fan of such
 * pieces about the mean of its corners. Cell figures come from the same face rules by the divergence
 * theorem, so that it holds to round-off for quadratics, also where faces are warped. */
#pragma once

#include "mesh/core/mesh.h"

/* One point of a face's integration rule. */
typedef struct {
    Vec3 position;
    Vec3 area; /* weight times the normal out of the owner; m^2, or m in 2-D */
} FacePoint;

typedef struct {
    Vec3 *face_centre;
    Vec3 *face_area; /* the integral of the normal */
    Vec3 *cell_centre;
    double *cell_volume; /* the area in 2-D; not positive where a cell is inverted */
} Geometry;

/* Two points on an edge, four on a quadrilateral, six on a triangle. */
int face_rule_size(const Mesh *mesh, int face);
void face_rule(const Mesh *mesh, int face, FacePoint *points);
int face_rule_largest(const Mesh *mesh);

/* For each corner of the face, the integral of its shape function times the normal. */
void face_corner_areas(const Mesh *mesh, int face, Vec3 *areas);

Geometry *geometry_new(const Mesh *mesh);
void geometry_free(Geometry *geometry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Geometry, geometry_free)

/* The mean of (x - centre)(x - centre) over the cell. Scratch holds face_rule_largest() points. */
Tensor cell_second_moments(const Mesh *mesh, const Geometry *geometry, int cell, FacePoint *scratch);
