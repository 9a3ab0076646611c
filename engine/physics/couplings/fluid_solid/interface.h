/* Where the fluid and the solid of a whole mesh meet, and how the faces of one lie on those of the other:
 * forces are shared by the areas of overlap, as in a common refinement (Jiao and Heath, 2004). */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* A boundary face, as any rank can recognise it. */
typedef struct {
    int cell; /* in the fluid's or the solid's whole mesh */
    Vec3 centre;
} GlobalFace;

typedef struct {
    int face, corner; /* of the wet faces of the fluid; the place in its list of corners */
    int point;
} InterfaceCorner;

/* A face of the solid that a point of the fluid lies on, and moves with. */
typedef struct {
    int point;
    GlobalFace solid;
} PointDonor;

/* The part of a wet face's force that falls on one face of the solid, and where. */
typedef struct {
    int face;
    GlobalFace solid;
    double weight;
    Vec3 centre;
} FaceOverlap;

typedef struct {
    GArray *points; /* Vec3: those of the fluid's wet faces */
    GArray *faces;  /* FaceName: those faces */
    GArray *corners, *donors, *overlaps;
} Interface;

/* With nothing in its arrays. */
Interface *interface_new(void);
/* NULL if the case's interface, or a condition near it, has a fault. */
Interface *interface_find(const Case *problem, const Mesh *fluid_mesh, const Mesh *solid_mesh,
                          Problems *problems);
void interface_free(Interface *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Interface, interface_free)
