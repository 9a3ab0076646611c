/* A contact by the mortar method (Puso and Laursen 2004), with constant multipliers: one constraint for each
 * face of the finer side that has something opposite it. During a Newton step each constraint stays on one
 * linear branch of the law. */
#pragma once

#include "physics/solid/contact/contact_surface.h"
#include "physics/solid/contact/friction.h"
#include "physics/solid/contact/obstacle.h"

/* What a face carries from step to step; all are doubles, for the checkpoints. */
typedef struct {
    double traction[3]; /* along the axes of the constraint's spring at rest: the normal, the face's edge, and
                           across */
    double kind, sideways;
    double slip; /* so far, m */
} FaceHistory;

typedef struct {
    double friction_work;
    double has_touched, has_stepped;
} PairHistory;

/* What a face carries from one Newton step to the next. */
typedef struct {
    ContactStatus status;
    Vec3 traction;
} ContactIterate;

typedef struct {
    int face;
    double area, offset;
    ContactPenalty law;
    Vec3 axis[3];
    Vec3 lever;
    Vec3 start_jump;  /* the obstacle's part included */
    Vec3 weak_spring; /* its stiffness along each of the spring's axes, N/m */
    Vec3 anchor;      /* the jump at which the weak spring is slack */
} ContactPoint;

typedef struct {
    ContactSurface base;
    Obstacle *obstacle; /* or NULL */
    int side;           /* the one whose faces have the constraints */
    double friction, penalty_ratio;
    double interference; /* the largest overlap at the start, m */
    double relief;       /* the part of it that is not yet pressed out */
    Pose placed;         /* the obstacle's pose when the constraints were made */
    Lanes *start;        /* the displacements from which slip counts, at the traces' nodes */
    Pose start_pose;
    GArray *contact_points;
    ContactIterate *states; /* these two for the faces of both sides */
    FaceHistory *faces;
    PairHistory history;
    bool hangs_on_weak_springs; /* a load that is not yet balanced pulls at its weak springs */
    int steps_in_touch;         /* in a row */
    bool warned_of_impact;
} Pair;

extern const ContactSurfaceType pair_type;

/* The largest share of a correction, given at the traces' nodes, for a body that its weak springs carry. */
double pair_longest_step(const Pair *self, const Lanes *correction, double load);

/* pair_checks.c */
/* Chooses the side, and measures the interference. An error for a pair that is set up wrongly. */
bool pair_measure_interference(Pair *self, GError **error);
/* Sets the error for a pair that has to hold a body, and has nothing opposite. Returns false. */
bool pair_refuse_as_apart(const Pair *self, GError **error);
/* After each accepted step: warns of an impact that is too short for it, and at last if the sides never
 * touched. */
void pair_watch(Pair *self, const Step *step, bool touches);

/* The search is NULL for an obstacle. */
static inline Overlap pair_overlap(const Pair *self, OverlapSearch *search, int face, double depth)
{
    return search ? overlap_find(search, face, depth)
                  : obstacle_overlap(self->obstacle, self->placed, self->base.face_geometry, face);
}

static inline OverlapSearch *pair_search(const Pair *self, int side)
{
    return self->obstacle ? NULL : overlap_search_new(self->base.face_geometry, self->base.patch + 1 - side);
}

static inline const int *pair_side_faces(const Pair *self, int side)
{
    return &self->base.face_geometry->traces->patch_start[self->base.patch + side];
}

static inline ContactPoint *pair_contact_point(const Pair *self, int i)
{
    return &g_array_index(self->contact_points, ContactPoint, i);
}

static inline ContactIterate *pair_state(const Pair *self, int i)
{
    return &self->states[pair_contact_point(self, i)->face - contact_surface_first_face(&self->base)];
}

static inline FaceHistory *pair_face_history(const Pair *self, int face)
{
    return &self->faces[face - contact_surface_first_face(&self->base)];
}

/* pair_law.c */
Vec3 pair_accepted_traction(const Pair *self, const ContactPoint *point);
Vec3 pair_stretch_at(const Pair *self, const ContactPoint *point, Vec3 jump);
/* Of a constraint: the gap along its normal, and across it the slip that friction would have to undo. */
Vec3 pair_stretch(const Pair *self, int i, Lanes jump);
Vec3 pair_traction(const Pair *self, int i, Lanes jump);

/* adoption.c */
void pair_adopt(ContactSurface *base, const ContactSurface *old_base, const int *matches);

/* pair_output.c */
void pair_fill_results(const ContactSurface *base, double (*faces)[FACE_RESULT_COUNT],
                       double *global_outputs);
