/* A rigid plane, cylinder or sphere, which may move. */
#pragma once

#include "case/case.h"
#include "discretisation/mortar/overlap.h"

typedef struct {
    Vec3 displacement;
    double rotation;
} Pose;

typedef struct {
    const Section *section;
    int dimension;
    Vec3 origin;
    Vec3 normal; /* of a plane; else zero */
    Vec3 axis;   /* of a cylinder; else zero */
    double radius;
    double sense;            /* -1 where it is hollow */
    Pose before, now, after; /* as for the solid's loading */
    Pose accepted;
    GArray *segments;
} Obstacle;

Obstacle *obstacle_new(const Section *section, const Space *space, GError **error);
void obstacle_free(Obstacle *self);

/* Sets the pose after the next step. */
bool obstacle_load(Obstacle *self, double time, GError **error);
/* Sets the present pose, at a fraction of the step. */
void obstacle_blend(Obstacle *self, double fraction);

/* From the shape to a place, negative inside it; the normal points out of the shape. */
double obstacle_distance(const Obstacle *self, Pose pose, Vec3 position, Vec3 *normal);

/* Its jump is the shape's displacement less the face's, though the pieces give only the latter. */
Overlap obstacle_overlap(const Obstacle *self, Pose pose, const FaceGeometry *face_geometry, int face);

static inline Vec3 pose_jump(Pose pose, Vec3 lever)
{
    return vec_add_scaled(pose.displacement, pose.rotation, lever);
}
