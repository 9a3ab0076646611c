/* The conditions of one physics, laid on the sides of its model. Those on one face combine: loads and
 * stiffnesses add up, and values that are prescribed in different directions hold together. */
#pragma once

#include "model/physics.h"

typedef struct {
    const Model *model;
    int components;
    GArray *conditions;
    int *first_condition; /* for each [boundary] section */
    ConditionFlags any;   /* of all the conditions' flags */
    bool has_curved_support;
    unsigned char *side_flags;

    /* At the surface points. */
    Projector *held;
    Projector *stiffness;   /* NULL where no condition resists */
    double *tilt;           /* see free_motions_find() */
    bool stiffness_changed; /* on this rank, in the last boundary_load() */
} Boundary;

/* What holds at one place. */
typedef struct {
    Projector held;
    Lanes prescribed;
    Lanes load; /* lane 3 is the pressure */
    Projector stiffness;
} BoundaryValue;

/* Collective. A field of several components is a vector, which cannot leave an axis of revolution. */
Boundary *boundary_new(const Physics *physics, int components, GError **error);
void boundary_free(Boundary *self);

bool boundary_evaluate(const Boundary *self, int side, Vec3 position, double time, BoundaryValue *result,
                       GError **error);
/* Collective. At every surface point; also fills held and stiffness. */
bool boundary_load(Boundary *self, double time, Lanes *prescribed, Lanes *load, GError **error);
/* Collective. An error for a load that acts only in directions that are held, and so would do nothing. */
bool boundary_check_loads(const Boundary *self, const Lanes *load, GError **error);

/* Adds the term -stiffness u to the form's surface, if there is one. */
void boundary_add_stiffness(const Boundary *self, Form *form);
/* Whether anything ties the field on a side to the outside: a prescribed value, or a stiffness. */
bool boundary_anchors(const Boundary *self, int side);

/* What keeps a body from moving freely, in the shape of a form's supports. */
typedef struct {
    Form form;
    unsigned char *flags;
    Projector *held;
    double *tilt;
} Restraints;

/* The directions that are prescribed, and those that are resisted. The caller may add to them. */
Restraints boundary_restraints(const Boundary *self);
void restraints_clear(Restraints *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Restraints, restraints_clear)

/* A load and the pressure in its lane 3, together. */
static inline Vec3 surface_traction(Lanes load, Vec3 normal)
{
    return vec_add_scaled(lanes_to_vec(load), -load[3], normal);
}
