/* What contacts.c, loose_bodies.c and output.c share. */
#pragma once

#include "physics/solid/contact/contacts.h"
#include "physics/solid/contact/crack.h"
#include "physics/solid/contact/pair.h"
#include "physics/solid/contact/tie.h"

struct Contacts {
    Physics *solid;
    Traces *traces;
    FaceGeometry *face_geometry;
    Mortar *mortar;
    MortarTerm residual, tangent;
    int count;
    ContactSurface **surfaces;
    Lanes *jumps; /* of all constraints, at the last residual */
    Lanes *now;   /* scratch: displacements at the traces' nodes */
    int searches; /* in this step */

    FreeMotions *loose; /* what the supports alone leave free, or NULL */
    double loose_load;  /* not yet balanced, N */
    double slack;       /* what the weak springs are weakened by, while that load does not fall */
    double outer_load;  /* on the loose bodies, from outside, N */
    bool warned_of_imbalance;

    GArray *results;            /* Shown: what each of its fields is */
    int *side_face, *next_face; /* the faces of the traces that an owned side is: a list, ended by -1 */
    double (*at_faces)[FACE_RESULT_COUNT], (*at_points)[FACE_RESULT_COUNT];
};

static inline Pair *contacts_pair(const Contacts *self, int i)
{
    return self->surfaces[i]->type == &pair_type ? (Pair *)self->surfaces[i] : NULL;
}

static inline Obstacle *contacts_obstacle(const Contacts *self, int i)
{
    return contacts_pair(self, i) ? contacts_pair(self, i)->obstacle : NULL;
}

/* loose_bodies.c */
bool contacts_hold_loose_body(const Contacts *self, const ContactSurface *surface);
/* A contact with a loose body that no constraint of any contact surface reaches, or NULL. */
const Pair *contacts_out_of_reach(const Contacts *self);
/* Collective; from the equation's last residual. */
void contacts_weigh_loose_bodies(Contacts *self);
/* Collective. Warns if the constraints push a body along a motion that is projected out. */
void contacts_watch_free_motions(Contacts *self);
