/* How sections and keys are declared. Validation, the app's forms and the reference all read this. */
#pragma once

#include "base/dimension.h"

#include <glib.h>
#include <stdbool.h>

typedef struct Case Case;
typedef struct Section Section;
typedef struct Problems Problems;

typedef enum {
    KEY_NUMBER,
    KEY_VECTOR,
    KEY_INTEGER,
    KEY_BOOLEAN,
    KEY_CHOICE,
    KEY_TEXT,
    KEY_PATH,      /* relative to the case file */
    KEY_UNIT,      /* a unit of the key's dimension; reads as its size in SI */
    KEY_CONDITION, /* an expression in x y z that is true or false */
    KEY_PATCH,     /* the name of a patch */
    KEY_REGION,    /* the name of a region */
} KeyType;

typedef enum {
    KEY_REQUIRED = 1 << 0, /* whenever its group is active */
    KEY_LIST = 1 << 1,
    KEY_RARE = 1 << 2, /* forms fold it away */
    KEY_VARIES_IN_SPACE = 1 << 3,
    KEY_VARIES_IN_TIME = 1 << 4,
    KEY_VARIES = KEY_VARIES_IN_SPACE | KEY_VARIES_IN_TIME,
    KEY_DEFAULTS_TO_NAME = 1 << 5, /* its default is the name of its section */
    KEY_VARIES_WITH_STRAIN =
        1 << 6,             /* expressions and tables run over ep, the plastic strain, in place of t */
    KEY_OR_VECTOR = 1 << 7, /* a number that may also be given for each axis */
} KeyFlags;

typedef enum {
    BOUND_NONE,
    BOUND_INCLUDED,
    BOUND_EXCLUDED,
} BoundKind;

typedef struct {
    BoundKind kind;
    double value; /* SI */
} Bound;

typedef struct {
    const char *name;
    const char *label; /* marked with N_() */
    const char *help;  /* one line, marked with N_() */
    KeyType type;
    KeyFlags flags;
    Dimension dimension;
    const char *fallback;       /* the default as a user would type it, or NULL */
    Bound minimum, maximum;     /* also checked wherever a varying value is evaluated */
    const char *const *choices; /* NULL-ended. NULL: the variants of the groups that this key selects. */
} Key;

/* Keys that one physics, law or family of conditions adds to one kind of section. */
typedef struct {
    const char *section;
    const char *title;    /* marked with N_() */
    const Key *keys;      /* ended by a key with no name */
    const char *physics;  /* active only in a case that has this section; NULL: always */
    const char *selector; /* with variant: belongs only to sections that say "selector = variant" */
    const char *variant;
    bool warn_if_inactive; /* a key that is given while the physics is off draws a warning */
    /* Optional rules between keys. Called for each section where the group is active and its values parse. */
    void (*check)(const Case *problem_case, const Section *section, Problems *problems);
} KeyGroup;

/* Each region is of one medium, that of the physics which declares its material's law. */
typedef enum {
    MEDIUM_SOLID,
    MEDIUM_FLUID,
    MEDIUM_COUNT,
} Medium;

typedef struct {
    const char *name;
    const char *label; /* marked with N_() */
    const char *help;  /* marked with N_() */
    bool named;        /* [kind NAME], any number of them */
    bool physics;      /* its presence switches a physics on; it is then part of a PhysicsKind */
    bool required;     /* every case has one */
    Medium medium;     /* of the regions that a physics is solved in */
} SectionKind;

/* What one physics asks of a kind of section whose keys are not its own. */
typedef struct {
    const char *section;
    const char *physics; /* it holds only in a case that has this section; NULL: always */
    /* Called for each such section whose values all parse. */
    void (*check)(const Case *problem_case, const Section *section, Problems *problems);
} Rule;

typedef struct Schema Schema;

Schema *schema_new(void);
void schema_free(Schema *schema);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schema, schema_free)

/* The schema keeps the pointers; the declarations are static. */
void schema_add_section(Schema *schema, const SectionKind *kind);
void schema_add_group(Schema *schema, const KeyGroup *group);
void schema_add_rule(Schema *schema, Rule rule);
/* Returns the memory, which it frees with itself. */
void *schema_keep(Schema *schema, void *memory);

/* A required property that is greater than zero and may vary in space. */
#define POSITIVE_PROPERTY(key_name, key_label, key_help, key_dimension)                   \
    {                                                                                     \
        .name = (key_name), .label = (key_label), .help = (key_help), .type = KEY_NUMBER, \
        .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE, .dimension = (key_dimension),        \
        .minimum = {BOUND_EXCLUDED, 0.0},                                                 \
    }
