/* What a physics declares of itself. The app links these; how it is solved is in physics.h. */
#pragma once

#include "model/condition.h"

/* What the app, the report and the studies make of a result. */
typedef enum {
    QUANTITY_HEADLINE = 1 << 0,        /* the field of its physics that is shown first */
    QUANTITY_PICTURED = 1 << 1,        /* the report has a picture of it */
    QUANTITY_MOTION = 1 << 2,          /* it moves the points of a picture */
    QUANTITY_FLOW = 1 << 3,            /* streamlines follow it */
    QUANTITY_TOTAL = 1 << 4,           /* an integral over faces; in a plane model, for a metre of depth */
    QUANTITY_MINOR = 1 << 5,           /* the report does not plot it */
    QUANTITY_PEAK = 1 << 6,            /* a mesh study follows its largest value */
    QUANTITY_SCALE = 1 << 7,           /* a mesh study weighs monitors against the range of this field */
    QUANTITY_MAY_BE_SINGULAR = 1 << 8, /* at a sharp corner */
    QUANTITY_ERROR_ESTIMATE = 1 << 9,  /* of the headline, in each cell */
} QuantityFlags;

/* A result. Its columns are NAME, or NAME-COMPONENT. */
typedef struct {
    const char *name;
    const char *label; /* marked with N_() */
    Dimension dimension;
    int components;                     /* 1, 3 or 6 */
    const char *const *component_names; /* NULL for one */
    QuantityFlags flags;
    const char *compared_with; /* the result beside which it counts as large or small; NULL: itself */
} Quantity;

extern const char *const axis_names[];

/* A field that a physics takes from whichever other provides it. */
typedef struct {
    const char *name;
    bool (*matters)(const Case *problem); /* NULL: whenever it is provided */
} FieldNeed;

/* A total whose values on all the boundaries should add up to nothing. */
typedef struct {
    const char *heading; /* marked with N_() */
    const char *result;
    /* What takes up the rest, as a translated sentence. */
    const char *(*remainder)(const Case *problem);
    bool has_reactions; /* each boundary is told as a load or a reaction */
} TotalsBalance;

/* What the app knows of a meshed case before it is solved. */
typedef struct SetUp {
    const Case *problem;
    double width;           /* the smallest side of the bounds, m */
    const char *width_text; /* with its unit */
    /* The largest magnitude, at the end time, of a key on the faces of a [boundary]; 0 if it is not given. */
    double (*largest)(const struct SetUp *self, const Section *boundary, const char *key);
    const void *data; /* for that function */
} SetUp;

typedef struct {
    SectionKind section;                    /* switches it on, and gives the medium of its regions */
    const char *const *provides;            /* fields; NULL-ended */
    const FieldNeed *needs;                 /* ended by one with no name */
    const Quantity *results;                /* likewise: all that it may write */
    const ConditionType *const *conditions; /* NULL-ended */
    const char *const *analyses; /* those that it serves beside static and transient; NULL-ended, or NULL */
    /* Adds its groups of keys, to its own section and to others. Its conditions' are added for it. */
    void (*declare_keys)(Schema *schema);

    /* The rest is for the app, the report and the studies, and is optional. */
    const char *const *offers; /* kinds of section that are of use only with some physics; NULL-ended */
    TotalsBalance balance;
    /* For a new material. The first physics of a medium that has this is the one that a new region gets. */
    const char *(*usual_law)(const Case *problem);
    /* A translated sentence on the regime, such as the Reynolds number; or NULL. */
    char *(*describe_set_up)(const SetUp *set_up);
    /* With an error estimate: the largest ratio of the headline to the gradient of the motion. */
    double (*largest_modulus)(const Case *problem, Vec3 position);
} PhysicsKind;
