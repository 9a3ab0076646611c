/* What a physics declares of itself. The app links these; how it is solved is in physics.h. */
#pragma once

#include "model/condition.h"

/* A result. Its columns are NAME, or NAME-COMPONENT. */
typedef struct {
    const char *name;
    const char *label; /* marked with N_() */
    Dimension dimension;
    int components;                     /* 1, 3 or 6 */
    const char *const *component_names; /* NULL for one */
} Quantity;

extern const char *const axis_names[];

/* A field that a physics takes from whichever other provides it. */
typedef struct {
    const char *name;
    bool (*matters)(const Case *problem); /* NULL: whenever it is provided */
} FieldNeed;

typedef struct {
    SectionKind section;                    /* switches it on, and gives the medium of its regions */
    const char *const *provides;            /* fields; NULL-ended */
    const FieldNeed *needs;                 /* ended by one with no name */
    const Quantity *results;                /* likewise: all that it may write */
    const ConditionType *const *conditions; /* NULL-ended */
    const char *const *analyses; /* those that it serves beside static and transient; NULL-ended, or NULL */
    /* Adds its groups of keys, to its own section and to others. Its conditions' are added for it. */
    void (*declare_keys)(Schema *schema);
} PhysicsKind;
