#pragma once

#include "physics/fluid/turbulence/turbulence.h"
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

/* Of one quantity in one cell. */
typedef struct {
    Vec3 gradient;
    TransportTerms transport;
} Transported;

struct Turbulence {
    const TurbulenceModel *model;
    NearWall *near_wall;
    WallFace *wall_faces;
    Transported (*quantities)[2];
    FvMatrix *matrices[2];
};
