/* Several fields and a few global unknowns, whose equations are solved together.
 *
 * A vector has each field's unknowns in turn, as space_apply() takes them, and then, on rank 0 alone, the
 * globals. Residuals are measured in one norm, so the equations must be scaled to one unit. */
#pragma once

#include "discretisation/free_motions.h"

enum {
    SYSTEM_FIELD_LIMIT = 4,
    SYSTEM_TERM_LIMIT = 16,
};

/* The spaces of a system have one mesh, and one set of material points and of surface points. */
typedef struct {
    Space *space;
    const Form *form; /* the terms that read this field alone; they also make its preconditioner */
    const FreeMotions *free_motions; /* or NULL; they must be free in the whole system */
    /* Optional: adds to the prescribed values, at each surface point, what the globals give. */
    void (*prescribe)(const void *context, const double *globals, Lanes *prescribed);
} SystemField;

/* The unknowns at a batch of points. */
typedef struct {
    const Jet *jets[SYSTEM_FIELD_LIMIT]; /* of the fields that the term reads, from the batch's first point */
    const double *globals;
} SystemValues;

typedef enum {
    OVER_CELLS,
    OVER_SIDES,
} TermSupport;

/* A term in a field's equation. Over sides it acts where that field's form is loaded. */
typedef struct {
    int field;
    TermSupport support;
    unsigned reads; /* a bit for each other field; its own is always there */
    /* Sets its part, which starts at zero, as a PointKernel does. */
    void (*kernel)(const void *context, Batch batch, const SystemValues *values, Jet *part);
    const void *context;
} CouplingTerm;

/* An integral in the equation of a global. */
typedef struct {
    int global;
    TermSupport support;
    unsigned reads; /* a bit for each field */
    void (*kernel)(const void *context, Batch batch, const SystemValues *values, double *integrand);
    const void *context;
    const bool *sides; /* for each owned side, whether it counts; NULL: all do */
} GlobalTerm;

/* Like a form, it borrows all that it names. */
typedef struct {
    int field_count, global_count;
    SystemField field[SYSTEM_FIELD_LIMIT];
    int coupling_term_count, global_term_count;
    CouplingTerm coupling_term[SYSTEM_TERM_LIMIT];
    GlobalTerm global_term[SYSTEM_TERM_LIMIT];
    /* Optional and collective: adds to the globals' rows, alike on every rank, what is not such an integral:
     * a given load, or a sum of reactions. side_force is that of system_measure(). */
    void (*finish_rows)(const void *context, const double *globals, const Lanes *side_force, double *rows);
    const void *context; /* of prescribe and finish_rows */
} System;

void system_add_coupling_term(System *self, CouplingTerm term);
void system_add_global_term(System *self, GlobalTerm term);

/* Whether it is no more than its first field's form. */
bool system_is_one_form(const System *self);
/* Where a field starts in a vector; with field_count, the globals. */
int system_offset(const System *self, int field);
int system_size(const System *self);

/* The rest is collective. */
/* Gives every rank the globals of a vector. */
void system_get_globals(const System *self, const double *u, double *globals);
void system_set_globals(const System *self, const double *globals, double *u);

void system_apply(const System *self, const double *u, double *residual);
/* The same, and returns the norm of what acts on the fields: sources, loads and reactions. side_force gets
 * the last two, for each owned side of each field in turn. */
double system_measure(const System *self, const double *u, double *residual, Lanes *side_force);

/* free_motions_balance() for each field that has any. */
void system_balance_free_motions(const System *self, double *forces);
