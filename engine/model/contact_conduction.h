/* What diffuses across contacts: flux = conductance times the jump, on the faces that are closed. All is
 * collective. */
#pragma once

#include "model/boundary.h"
#include "model/closure.h"

typedef struct ContactConduction ContactConduction;

typedef struct {
    const char *conductance_key; /* of [contact], or NULL; without a value, sides conduct perfectly */
    const SharedField
        *closure;    /* a Closure, from the physics that moves the sides; NULL: they stay as drawn */
    bool only_bonds; /* other contacts are sealed */
} ContactRules;

ContactConduction *contact_conduction_new(const Model *model, const Stiffness *conductivity,
                                          ContactRules rules, GError **error);
void contact_conduction_free(ContactConduction *self);
const MortarTerm *contact_conduction_term(const ContactConduction *self);

/* Follows the shared closure, and returns whether the term has changed. In a steady problem a body with no
 * anchor has no solution; all sides that face each other then conduct, in case they are yet to close. */
bool contact_conduction_follow(ContactConduction *self, const Boundary *boundary);
/* The part of a step is over, accepted or not. */
void contact_conduction_end_part(ContactConduction *self);

/* Self may be NULL. Whether each body of the mesh reaches an anchor of the boundary: through the sides that
 * are closed, or with hopeful through any that face each other. */
bool contact_conduction_anchors_all(const ContactConduction *self, const Boundary *boundary, bool hopeful);
/* A contact that conducts over much more than is closed, having opened and closed by turns; or NULL. */
const Section *contact_conduction_unsettled(const ContactConduction *self);
