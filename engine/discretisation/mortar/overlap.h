/* What lies opposite one face of a pair. The faces of the other side are projected on it and clipped, and
 * the pieces integrated exactly, so that a uniform pressure passes between meshes that do not match
 * (Puso and Laursen 2004; the clipping is that of Sutherland and Hodgman 1974). */
#pragma once

#include "discretisation/mortar/face_geometry.h"
#include "discretisation/mortar/mortar.h"
#include "mesh/search/box_tree.h"

/* Means over the part of the face that has something opposite. */
typedef struct {
    double area;        /* undeformed; 0 where there is no such part */
    Vec3 normal;        /* out of the face */
    double offset;      /* the gap is offset + normal . jump */
    Vec3 position;      /* undeformed */
    Vec3 lever;         /* of a rigid cylinder: its surface's displacement for a turn of one radian */
    double compliance;  /* of the cells on both sides, m/Pa */
    double facing_size; /* of the faces opposite */
    GArray *segments; /* MortarSegment, the face's own first; the search keeps them until it is next asked */
} Overlap;

typedef struct OverlapSearch OverlapSearch;

/* Among the faces of one patch, as the faces now stand. */
OverlapSearch *overlap_search_new(const FaceGeometry *face_geometry, int patch);
void overlap_search_free(OverlapSearch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OverlapSearch, overlap_search_free)

/* Looks ahead of the face without limit, and behind it as far as depth. */
Overlap overlap_find(OverlapSearch *self, int face, double depth);

/* The centres of a patch's faces, as the faces now stand. */
BoxTree *overlap_centres(const FaceGeometry *face_geometry, int patch);

/* Of a face's cell, between its centre and the face, m/Pa. The modulus lies between those for shear and for
 * confined compression, which differ much in rubber. */
static inline double face_compliance(const TraceFace *face)
{
    return face->depth / sqrt(face->stiffness.shear * face->stiffness.normal);
}

/* The face's mean, times a sign. */
MortarSegment overlap_whole_face(const FaceGeometry *face_geometry, int face, double sign);
