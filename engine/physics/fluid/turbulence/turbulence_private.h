/* The data of a turbulence model on a mesh. */
#pragma once

#include "physics/fluid/flow.h"
#include "physics/fluid/turbulence/turbulence_model.h"

typedef struct {
    double distance;
    double wall_area;
    WallCell wall;      /* the mean over the cell's walls */
    double wall_weight; /* the share that this law has in the cell, from 0 to 1 */
} NearWall;

/* The wall under a triangle or tetrahedron; all zero for any other cell. */
typedef struct {
    Vec3 velocity, normal;
    double area, height;
} WallFace;

struct Turbulence {
    const TurbulenceModel *model;
    NearWall *near_wall;
    WallFace *wall_faces;
    ScalarTransport *equations[2]; /* of k, and of the scale */
    double *flux;                  /* relative to the mesh, for each face */
};
