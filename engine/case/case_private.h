/* The inside of a case, shared by the steps that read it: read.c, parameters.c, validate.c and setting.c. */
#pragma once

#include "case/case.h"
#include "case/value_private.h"

enum {
    CASE_FORMAT = 1
};

/* One key of a section. If it has an error, or is not yet parsed, it has neither values nor texts. */
typedef struct {
    char *name;
    char *typed;
    int line;          /* 0 for an override or a default */
    bool given;        /* by the file or an override */
    GPtrArray *values; /* numbers, vectors, integers, booleans, units and conditions */
    GStrv texts;       /* texts, choices, paths and names */
} Setting;

struct Section {
    const Case *owner;
    const SectionKind *kind;
    char *name;
    int line; /* 0 if the file lacks it */
    GPtrArray *settings;
    GHashTable
        *misspelt; /* keys that were offered for unknown ones, and so are not reported as missing too */
    bool implied;  /* by the mesh file */
};

struct Case {
    const Schema *schema;
    char *path;
    GPtrArray *sections;
    GHashTable *by_kind;  /* the name of a kind -> an array of its sections */
    GHashTable *defaults; /* the name of an unnamed kind that the case lacks -> an empty section */
    GArray *parameters;
    GStrv overrides; /* as they were given, or NULL */
    bool axisymmetric_mesh;
};

Case *case_new(const Schema *schema, const char *path);
Section *case_add_section(Case *self, const SectionKind *kind, const char *name, int line);
Section *case_add_defaults(Case *self, const SectionKind *kind);
Setting *section_add_setting(Section *section, const char *key, const char *typed, int line);
Setting *section_find_setting(const Section *section, const char *key);

/* Where a problem lies. Each member but `path` may be left out. */
typedef struct {
    const char *path;
    int line;
    bool overridden;
    const char *kind, *name, *key;
} SourceLocation;

SourceLocation section_place(const Section *section, const char *key);

/* "case.flx:14: [material steel] youngs-modulus" */
char *source_location_text(SourceLocation place);

void problems_add(Problems *problems, ProblemSeverity severity, SourceLocation place, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
void problems_add_missing(Problems *problems, SourceLocation place, const char *message);

/* True once there are so many errors that more are dropped. */
bool problems_are_full(const Problems *problems);

void case_read_parameters(Case *self, Problems *problems);
void case_validate(Case *self, Problems *problems);
/* Warns of values whose history a case with no [time] would not follow. */
void section_check_steady(const Section *section, Problems *problems);
void setting_parse(Setting *setting, const Key *key, const Section *section, Problems *problems);
