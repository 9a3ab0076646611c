/* The shape of the faces that may touch: the smooth surface that they stand for, and where they stood when
 * they were last placed. Positions are those of the undeformed mesh unless they say "now". */
#pragma once

#include "discretisation/mortar/face_curvature.h"
#include "mesh/core/box.h"

typedef struct {
    const Traces *traces;
    int dimension;
    bool finite;
    FaceCurvature *curvatures;
    Polynomial *fields; /* the displacement, for each face */
    Vec3 *moved;        /* and for each point */
} FaceGeometry;

/* A triangle of a face, or in 2-D the edge, whose third corner is its first. */
typedef struct {
    Vec3 corner[3], now[3];
} Facet;

FaceGeometry *face_geometry_new(const Traces *traces, bool finite);
void face_geometry_free(FaceGeometry *self);

/* The displacements are at the traces' nodes. */
void face_geometry_place(FaceGeometry *self, const Lanes *displacements);
/* How far each point has gone since. */
Vec3 *face_geometry_motion(const FaceGeometry *self, const Lanes *displacements);

int face_geometry_facet_count(const FaceGeometry *self, int face);
Facet face_geometry_facet(const FaceGeometry *self, int face, int index);
/* Outward. */
Vec3 face_geometry_facet_area(const FaceGeometry *self, const Vec3 *corners);

Box face_geometry_box_now(const FaceGeometry *self, int face);
Vec3 face_geometry_area_now(const FaceGeometry *self, int face);
Vec3 face_geometry_position_now(const FaceGeometry *self, int face, Vec3 position);
/* The diagonal of a patch's bounds. */
double face_geometry_extent(const FaceGeometry *self, int patch);

/* How far the smooth surface lies outside a position on the face. */
double face_geometry_height(const FaceGeometry *self, int face, Vec3 position);

/* These follow the deformation only at finite strain. The smooth surface's normal, */
Vec3 face_geometry_normal(const FaceGeometry *self, int face, Vec3 position);
/* a direction that turns with the face, */
Vec3 face_geometry_edge(const FaceGeometry *self, int face);
/* and the face's true area over its first. */
double face_geometry_stretch(const FaceGeometry *self, int face);

/* The face's first area; of a whole revolution, where the body is one. */
double face_geometry_area(const FaceGeometry *self, int face);

/* The weight of one corner in the least-squares linear function through values at the corners. */
double face_geometry_corner_weight(const FaceGeometry *self, int face, int corner, Vec3 position);

typedef struct {
    int count;
    Vec3 coordinates[3]; /* barycentric; the weights are equal */
} FacetRule;

/* Integrates quadratics over a facet. */
const FacetRule *face_geometry_rule(const FaceGeometry *self);

static inline Vec3 facet_point(const Vec3 *corners, Vec3 coordinates)
{
    return vec_add_scaled(vec_add_scaled(corners[0], coordinates.y, vec_sub(corners[1], corners[0])),
                          coordinates.z, vec_sub(corners[2], corners[0]));
}
