/* The contacts and cohesive cracks of a case, as the solid sees them. */
#pragma once

#include "model/boundary.h"
#include "model/closure.h"
#include "model/equation.h"

typedef struct Contacts Contacts;

/* Unless it says otherwise, each function is collective. The solid stores the history, and shows the global
 * outputs.
 */
Contacts *contacts_new(Physics *solid, const Stiffness *stiffness, bool finite, GError **error);
void contacts_free(Contacts *self);

/* Adds the constraints to the solid's balance. */
void contacts_join_balance(Contacts *self, Balance *balance);
/* For a solid without inertia: the motions that neither the supports nor any contact can prevent. It adds to
 * the former. */
bool contacts_find_free_motions(Contacts *self, Restraints *supports, FreeMotions **found, GError **error);

/* These go with the solid's own, and with the hooks of active_set.h. */
bool contacts_load(Contacts *self, double time, GError **error);
void contacts_begin(Contacts *self, const Step *step);
void contacts_linearise(Contacts *self, bool at_rest);
Revision contacts_revise(Contacts *self);
double contacts_longest_step(Contacts *self, const double *correction);
void contacts_accept(Contacts *self, const Step *step);
void contacts_resume(Contacts *self);
/* After that, on another mesh: takes over the history of the faces. */
void contacts_adopt(Contacts *self, Contacts *old);
/* Not collective. Where sides that are not bonded touch, at the last residual. */
void contacts_find_closure(const Contacts *self, Closure *closure);
/* Adds a likely cause to the error of a solve that has failed. */
void contacts_explain(const Contacts *self, GError **error);

/* output.c. None is collective. */
/* Adds those of the contacts and cracks to the solid's fields. */
void contacts_declare_fields(Contacts *self);
void contacts_prepare_results(Contacts *self);
/* Of those further fields. */
void contacts_sample(const Contacts *self, Place place, double *values, double *trust);
/* On each unit of a side's undeformed area. */
Vec3 contacts_traction(const Contacts *self, Place place);
