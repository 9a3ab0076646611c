/* A contact surface is a contact or a cohesive crack. Every rank holds all of each, and works out the same
 * numbers, so nothing here is collective. */
#pragma once

#include "discretisation/mortar/face_geometry.h"
#include "discretisation/mortar/mortar.h"
#include "model/closure.h"
#include "model/physics.h"

/* The penalty over the stiffness of the cells on either side: it adds the compliance of a hundredth of a
 * cell. */
#define PENALTY_RATIO 100.0

/* A gap under this many faces is the solver's error, and sides that only rest against each other count as
 * closed. */
#define CLOSED_GAP 1e-6

/* What one constraint shows in the results. */
typedef enum {
    FACE_TRACTION, /* three components, on each unit of undeformed area of the constraint's first face */
    FACE_PRESSURE = 3,
    FACE_SLIP,
    FACE_DAMAGE,
    FACE_OPENING,
    FACE_GAP,
    FACE_STATE,
    FACE_RESULT_COUNT,
} FaceResult;

/* Springs that only Newton's steps see, and that keep a body which nothing else holds from flying off. */
typedef struct {
    bool needed;
    double load; /* what they are to hold, N */
} WeakSpring;

typedef struct ContactSurface ContactSurface;

/* Rewind, begin, settle, revise, accept and adopt are optional. */
typedef struct {
    const char *kind;                  /* of its section */
    const char *const *global_outputs; /* the names of its columns in the history */
    /* The base has all but its type. Collective, and fails on all ranks alike. */
    ContactSurface *(*create)(const ContactSurface *base, GError **error);
    void (*free)(ContactSurface *self);
    /* Starts again from the accepted displacements, at the traces' nodes. Join follows, and then begin. */
    void (*rewind)(ContactSurface *self, const Step *step, const Lanes *displacements);
    /* Adds its constraints, for the faces as they stand. */
    void (*join)(ContactSurface *self);
    void (*begin)(ContactSurface *self, const Step *step);
    /* Turns its jumps into forces. */
    void (*respond)(const ContactSurface *self, Lanes *jumps);
    /* After a Newton step come settle, perhaps join, and revise. The first says whether join may come; the
     * last, whether a front has advanced. */
    bool (*settle)(ContactSurface *self);
    bool (*revise)(ContactSurface *self, const Lanes *displacements);
    /* Fills in its springs. */
    void (*linearise)(ContactSurface *self, WeakSpring weak_spring, bool at_rest);
    void (*accept)(ContactSurface *self, const Step *step);
    /* Takes over the history of its like on another mesh. For each of its faces, matches has the old one that
     * it lies on, or -1. */
    void (*adopt)(ContactSurface *self, const ContactSurface *old, const int *matches);
    /* The area over which a constraint holds the two sides against each other, or zero. Not for bonds. */
    double (*closed_area)(const ContactSurface *self, int constraint);
    /* Fills FACE_RESULT_COUNT values for each face of the traces that is its own, and its global outputs. */
    void (*fill_results)(const ContactSurface *self, double (*faces)[FACE_RESULT_COUNT],
                         double *global_outputs);
} ContactSurfaceType;

struct ContactSurface {
    const ContactSurfaceType *type;
    const Section *section;
    Physics *solid;
    const FaceGeometry *face_geometry;
    Mortar *mortar;
    int patch;      /* of the traces: its first side; the second is the next */
    bool symmetric; /* its tangent */
    int first_constraint, constraint_count;
    const Lanes *jumps; /* of its constraints, at the last residual */
};

/* adoption.c: for each of its faces, the nearest like one of the same surface on another mesh, or -1. */
int *contact_surface_match_faces(const ContactSurface *self, const ContactSurface *old);

static inline int contact_surface_first_face(const ContactSurface *self)
{
    return self->face_geometry->traces->patch_start[self->patch];
}

/* Of both sides. */
static inline int contact_surface_face_count(const ContactSurface *self)
{
    return self->face_geometry->traces->patch_start[self->patch + 2] - contact_surface_first_face(self);
}

/* Adds a segment's share of a constraint's force to what its face shows. */
static inline void contact_surface_add_force(const ContactSurface *self, const MortarSegment *segment,
                                             Vec3 force, Vec3 normal, double *results)
{
    const double share = segment->moments[TERM_1] / face_geometry_area(self->face_geometry, segment->face);

    for (int j = 0; j < 3; j++)
        results[FACE_TRACTION + j] -= share * force.at[j];
    results[FACE_PRESSURE] -=
        fabs(share) * vec_dot(force, normal) / face_geometry_stretch(self->face_geometry, segment->face);
}

/* Completes a spring's axes from the first, with the second as near as may be to a direction. */
static inline void spring_set_axes(PenaltySpring *spring, int dimension, Vec3 normal, Vec3 direction)
{
    spring->axis[0] = normal;
    spring->axis[2] = dimension == 2 ? vec_axis(2) : vec_unit(vec_cross(normal, direction));
    spring->axis[1] = vec_cross(spring->axis[2], normal);
}

/* Adds a stiffness along one of the axes. */
static inline void spring_stiffen(PenaltySpring *spring, int axis, double stiffness)
{
    spring->stiffness[axis] += stiffness;
    spring->tangent =
        tensor_add_scaled(spring->tangent, stiffness, tensor_outer(spring->axis[axis], spring->axis[axis]));
}
