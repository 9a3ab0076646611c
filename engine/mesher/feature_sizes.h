/* The shape of a model, measured on a coarse mesh of its surface. */
#pragma once

#include "mesher/facets.h"
#include "mesher/model.h"

/* What the shape is like at one facet. */
typedef struct {
    double curvature; /* the strongest; negative in a hole or a fillet */
    double thickness; /* to the opposite wall, or infinite */
    double width;     /* of a CAD face that is much narrower than the survey's facets, or infinite */
} Feature;

/* A straight run through a body, from a facet. The runs of one direction fill the bodies. */
typedef struct {
    Vec3 start, span;
    double volume;
} Chord;

typedef struct {
    int dimension;
    GArray *facets;   /* Facet, normals outward; a face between two bodies is there twice */
    GArray *features; /* Feature, for each facet */
    GArray *chords;   /* Chord */
    FacetTree *tree;
    double volume; /* the area in 2-D */
} FeatureSizes;

/* Meshes the surface to do so, and leaves Gmsh's options as they were. */
FeatureSizes *feature_sizes_new(const CadModel *model);
void feature_sizes_free(FeatureSizes *feature_sizes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FeatureSizes, feature_sizes_free)
