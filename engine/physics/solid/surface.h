/* The supports and loads on the sides of a solid. Conditions on one face combine: loads add up, and
 * supports in different directions hold together. */
#pragma once

#include "model/model.h"

typedef struct Condition Condition;

typedef struct {
    const Model *model;
    int condition_count;
    Condition *conditions; /* for each [boundary] section */
    bool has_pressure;     /* anywhere */
    bool has_curved_support;
    unsigned char *side_flags;
    Projector *held; /* at the surface points */
    double *tilt;    /* at the surface points: see free_motions_find() */
} Surface;

/* What holds at one place. */
typedef struct {
    Projector held;
    Lanes prescribed;
    Lanes traction; /* lane 3 is the pressure */
} SurfaceValue;

/* Collective. */
Surface *surface_new(const Model *model, GError **error);
void surface_free(Surface *self);

bool surface_evaluate(const Surface *self, int side, Vec3 position, double time, SurfaceValue *result,
                      GError **error);
/* Collective. An error for a load that acts only in directions that are held, and so would do nothing. */
bool surface_check_loads(const Surface *self, const Lanes *traction, GError **error);
/* At every surface point; also fills held. */
bool surface_evaluate_all(Surface *self, double time, Lanes *prescribed, Lanes *traction, GError **error);

/* A traction and the pressure in its lane 3, together. */
static inline Vec3 surface_traction(Lanes load, Vec3 normal)
{
    return vec_add_scaled(lanes_to_vec(load), -load[3], normal);
}
