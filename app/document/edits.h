/* Reading and changing one section of the open case. */
#pragma once

#include "case/lookup.h"
#include "case/syntax.h"
#include "document/project.h"
#include "driver/schema.h"

/* Names a section. It stays good while the text changes round it. */
typedef struct {
    const char *kind;
    const char *name; /* "" for an unnamed kind */
} Address;

Document *edits_document(FlexureProject *project);
int edits_index(FlexureProject *project, Address address); /* -1 if the case lacks the section */

/* The validated section; NULL if the case lacks it. */
const Section *edits_section(FlexureProject *project, Address address);

/* As typed, or NULL. */
const char *edits_get(FlexureProject *project, Address address, const char *key);

/* Sets a key, adding its section if need be; a NULL value removes the key. It does not commit. */
void edits_put(FlexureProject *project, Address address, const char *key, const char *value);

/* As edits_put(), and commits. Successive changes of one key undo as one. */
void edits_set(FlexureProject *project, Address address, const char *key, const char *value);

/* The first error of a key, or else its first warning, or NULL. */
const Problem *edits_problem(FlexureProject *project, Address address, const char *key);

/* The time at which the case ends; 1 for a steady one. */
double edits_end_time(FlexureProject *project);

/* The text with a capital first letter. */
char *sentence_of(const char *text);
