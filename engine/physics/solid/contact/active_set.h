/* What contact adds to Newton's method: after each step the faces that touch, stick or crack are revised. */
#pragma once

#include "physics/solid/contact/contacts.h"

enum {
    LONGEST_CYCLE = 8 /* iterations */
};

/* For one solve. */
typedef struct {
    Contacts *contacts;
    bool softens; /* a crack makes the energy other than convex */
    double least_load;
    double norms[LONGEST_CYCLE + 2]; /* of the residuals, newest first; zero before the first */
} ActiveSet;

/* Sets self up, which must last as long as the policy. */
void active_set_join(ActiveSet *self, Contacts *contacts, NewtonPolicy *policy);

/* Whether the newest two of such norms differ, and repeat an earlier two. */
bool active_set_cycles(const double norms[LONGEST_CYCLE + 2]);
