/* Contact by a penalty k, with Coulomb's friction, at one place (Wriggers 2006, Computational Contact
 * Mechanics). The stretch is the gap along the normal and the elastic slip across it; a traction is positive
 * in tension. */
#pragma once

#include "base/tensor.h"

typedef enum {
    CONTACT_OPEN,
    CONTACT_STICK,
    CONTACT_SLIP,
} ContactState;

/* One of the law's linear branches. */
typedef struct {
    ContactState kind;
    Vec3 direction;  /* of slip */
    double sideways; /* the stiffness along the surface, or in slip across its direction, as a share of k */
} ContactStatus;

typedef struct {
    Vec3 normal;
    double penalty;        /* k, Pa/m */
    double cell_stiffness; /* c, Pa/m: about the stiffness of the cells */
    double friction;
} ContactPenalty;

/* The branch for the next Newton step, from the traction t that the last one gave. As in Alart and Curnier's
 * (1991) generalised Newton method, it is judged by z = t + c (stretch - t / k), which is t at the solution
 * and which, unlike k stretch, does not leap across the cone of sticking from one iteration to the next. */
ContactStatus friction_status(const ContactPenalty *law, ContactStatus last, Vec3 traction, Vec3 stretch);

/* On that branch the traction is this times the stretch. */
Tensor friction_stiffness(const ContactPenalty *law, ContactStatus status);

static inline Vec3 tangential(Vec3 a, Vec3 normal)
{
    return vec_add_scaled(a, -vec_dot(a, normal), normal);
}
