/* What the quadratic discretisation keeps: built in quadratic.c, applied in quadratic_apply.c. */
#pragma once

#include "discretisation/quadratic/quadratic_fit.h"

/* The stabilisation is this times 2 mu / d; answers hardly change between 0.01 and 1. */
#define JUMP_PENALTY 0.3

typedef struct {
    double moments[6];      /* the means of xx, yy, zz, xy, yz, xz about the centre */
    Tensor inverse_moments; /* divided by the volume */
    double inverse_volume;
    Vec3 offset[4]; /* of the material points */
} CellMoments;

/* A face between two cells, one of them at least owned. */
typedef struct {
    int cell[2];
    Vec3 offset[2]; /* from each cell's centre to the face's */
    double depth[2];
    double conductance; /* for each of its points; halved where two ranks visit the face */
    int first, last;
} InnerFace;

typedef struct {
    Vec3 offset; /* from the face's centre */
    Vec3 area;
} InnerFacePoint;

/* A linear tensor field about a centre, or the moments that weigh one. */
typedef struct {
    Lanes constant[3];
    Lanes slope[3][3]; /* slope[j][k]: column j, along axis k */
} LinearTensor;

typedef struct {
    FiniteVolume base;
    double *weights; /* see quadratic_fit() */
    CellMoments *shapes;
    int link_count, link_point_count;
    int inner_link_count; /* those between two owned cells come first */
    InnerFace *links;
    InnerFacePoint *link_points;
    double *side_conductance;

    /* Scratch. */
    Polynomial *polynomials; /* owned and facing cells: first the quadratics, then their weights */
    LinearTensor *liftings;  /* first the moments of the jumps, then the stress */
    Lanes *jumps;            /* at the link points */
    Jet *side_jets;
} Quadratic;

extern const SpaceType quadratic_space;

/* For SpaceType. */
void quadratic_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force);
void quadratic_expand(const Space *space, const Lanes *u, int cell, Lanes *coefficients);
