/* The smooth surface that flat faces stand for. Between facets the gap is out by h^2 / 8 R, which is often
 * more than the bodies deform. */
#pragma once

#include "discretisation/mortar/traces.h"

/* The smooth surface lies height + slope . r - r . curvature r / 2 outside the face, at r from its centre. */
typedef struct {
    Vec3 normal; /* above the centre */
    Tensor curvature;
    double steepest; /* the larger principal curvature */
    Vec3 slope;
    double height;
} FaceCurvature;

/* For each face, from a quadric through the corners around it. It crosses no edge of the CAD model, and none
 * of more than 30 degrees. */
FaceCurvature *face_curvatures_fit(const Traces *traces);
