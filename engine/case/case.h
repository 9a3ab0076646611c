/* A validated case: its sections, and their values in SI with the schema's defaults filled in. */
#pragma once

#include "case/document.h"
#include "case/problems.h"
#include "case/schema.h"
#include "case/value.h"

/* Overrides are "SECTION.KEY=VALUE" texts, NULL-ended, or NULL. Returns NULL if the case has an error. */
Case *case_load(const Schema *schema, const char *path, const char *const *overrides, Problems *problems);

/* Checks a document as it is being edited. Always returns a case, from which the values that have an error
 * are left out. The path need not exist: it names the file in messages and anchors relative paths. */
Case *case_from_document(const Schema *schema, const Document *document, const char *path,
                         Problems *problems);

void case_free(Case *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Case, case_free)

const char *case_path(const Case *self);
const Schema *case_schema(const Case *self);

/* Whether some physics of the case is solved in regions of this medium. */
bool case_has_medium(const Case *self, Medium medium);
/* Whether it has both a solid and a fluid, each in its own regions. */
static inline bool case_is_coupled(const Case *self)
{
    return case_has_medium(self, MEDIUM_SOLID) && case_has_medium(self, MEDIUM_FLUID);
}
/* That of a [material]: of the physics in the case that declares its law. Solid if there is none. */
Medium material_medium(const Section *material);

/* The one section of an unnamed kind, or NULL when the case has none. */
const Section *case_section(const Case *self, const char *kind);

/* The sections of a kind, in the order of the file. */
int case_count(const Case *self, const char *kind);
const Section *case_nth(const Case *self, const char *kind, int index);

/* The section [kind NAME], or NULL. */
const Section *case_find(const Case *self, const char *kind, const char *name);

/* The section of an unnamed kind; where the case has none, an empty one that gives the defaults. */
const Section *case_section_or_defaults(const Case *self, const char *kind);

int case_parameter_count(const Case *self);
const char *case_parameter_name(const Case *self, int index);
double case_parameter_value(const Case *self, int index); /* SI */
/* The power of the metre in a parameter that is a length, area or the like; 0 for any other. */
double case_parameter_length_power(const Case *self, int index);

const char *section_name(const Section *section);

/* Whether the user gave the key; a default does not count. */
bool section_has(const Section *section, const char *key);

/* The same, but a switch counts only if it is on. */
bool section_gives(const Section *section, const char *key);

/* Whether any of its values does. */
bool section_varies_in_space(const Section *section);

/* These fall back on the key's default; with none, they give NULL, zero or false. The case owns the results.
 */
const Value *section_value(const Section *section, const char *key);
double section_number(const Section *section, const char *key); /* a constant number, integer or unit */
bool section_boolean(const Section *section, const char *key);
const char *section_text(const Section *section, const char *key); /* text, choice, name; a path, resolved */
const char *const *section_names(const Section *section, const char *key); /* a list of names, NULL-ended */
int section_list_length(const Section *section, const char *key);
const Value *section_list_value(const Section *section, const char *key, int index);

/* Sets an input error in the form of problems_error(), for a fault that ends the work at once. */
void section_set_error(const Section *section, const char *key, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
