/* What the time loop, the results and the checkpoints know of a physics. */
#pragma once

#include "model/model.h"

/* The part of the time step from start to end that lies between two fractions of it. A steady problem is
 * one step from 0 to 1, whose fractions are those of the load. */
typedef struct {
    double start, end; /* s */
    double from, to;
} Step;

static inline double step_length(const Step *step)
{
    return (step->end - step->start) * (step->to - step->from);
}

/* A quantity of the results. Its columns are NAME, or NAME-COMPONENT; with no name, COMPONENT. */
typedef struct {
    const char *name;
    int components;
    const char *const *component_names;
} FieldKind;

/* A position in an owned cell, or on one of its sides. */
typedef struct {
    int cell;
    int side; /* or -1 */
    Vec3 position;
    bool moved; /* the position is in the model's moved domain */
} Place;

/* Weights for averaging where places meet. Each drowns those before it. */
#define TRUST_INSIDE 1.0
#define TRUST_SURFACE 1e20
#define TRUST_PRESCRIBED 1e40

enum {
    PHYSICS_VALUE_LIMIT = 20 /* components of all the fields of one physics */
};

typedef enum {
    STORED_AT_NODES,
    STORED_AT_POINTS,
    STORED_ONCE, /* the same on every rank */
} StoredAt;

/* An array that carries history from one step to the next. */
typedef struct {
    const char *name;
    StoredAt at;
    int width;
    double *values;
} Stored;

typedef struct Equation Equation;

/* Functions that take an error are collective, and fail on all ranks together. */
typedef struct {
    const char *name; /* of its section */
    Physics *(*create)(Model *model, GError **error);
    void (*free)(Physics *self);

    /* Evaluates the conditions at the end of the next step. */
    bool (*load)(Physics *self, double time, GError **error);
    /* May be called again, for the same or a shorter part of the step, until one is accepted. */
    bool (*solve)(Physics *self, const Step *step, GError **error);
    void (*accept)(Physics *self, const Step *step);
    /* The stored arrays have been read from a checkpoint, and load has been called for its time. */
    void (*resume)(Physics *self);

    /* Optional and collective; comes before sample, derive and total. */
    void (*prepare_results)(Physics *self);
    /* Optional: gives back what prepare_results took. */
    void (*release_results)(Physics *self);
    /* The components of all its fields, end to end, and how far each is to be trusted. */
    void (*sample)(const Physics *self, Place place, double *values, double *trust);
    /* Optional: brings fields that follow from others into line, after averaging. */
    void (*derive)(const Physics *self, double *values);
    /* The components of its total, for one owned side. */
    void (*total)(const Physics *self, int side, double *values);

    /* Optional, after prepare_results: a field that has one value in each owned cell. */
    const char *cell_field;
    double (*sample_cell)(const Physics *self, int cell);
} PhysicsType;

struct Physics {
    const PhysicsType *type;
    Model *model;
    Equation *equation;
    const FieldKind *fields;
    int field_count;
    FieldKind total;
    GArray *stored; /* Stored */
    /* Numbers of the whole model that have a column in the history; prepare_results fills them in. */
    GPtrArray *global_output_names;
    GArray *global_outputs; /* double */
};

enum {
    SUBDOMAIN_LIMIT = 2 /* a solid and a fluid */
};

/* A model, and those of its physics that have fields. */
typedef struct {
    const Model *model;
    Physics *physics[5]; /* NULL-ended */
} Subdomain;

/* Sorts a NULL-ended list by model, in its order. Returns how many subdomains there are. */
int physics_subdomains(Physics *const *physics, Subdomain *subdomains);

extern const char *const axis_names[];

void physics_init(Physics *self, const PhysicsType *type, Model *model);
void physics_store(Physics *self, const char *name, StoredAt at, int width, double *values);
void physics_add_global_output(Physics *self, const char *owner, const char *quantity);
void physics_free(Physics *self);
int physics_value_count(const Physics *self);
