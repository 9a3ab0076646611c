/* Questions to a schema, for validation, forms and the reference. Show labels and help through gettext. */
#pragma once

#include "case/document.h"
#include "case/schema.h"

/* Kinds of section, in working order. */
int schema_kind_count(const Schema *schema);
const SectionKind *schema_kind(const Schema *schema, int index);
const SectionKind *schema_find_kind(const Schema *schema, const char *kind);

/* All the KeyGroups of a kind, in the order of their declaration. [parameters] has none: any name goes. */
GPtrArray *schema_groups(const Schema *schema, const char *kind);

/* The KeyGroups that apply to a section as the document stands: their physics is on and their variant is
 * chosen. With section -1, those of an empty section of the kind. */
GPtrArray *schema_active_groups(const Schema *schema, const Document *document, const char *kind,
                                int section);

/* Ended by one with no section. */
const Rule *schema_rules(const Schema *schema);

/* The first declaration of a key in any group of the kind, or NULL. */
const Key *schema_find_key(const Schema *schema, const char *kind, const char *name);

/* What a KEY_CHOICE may be: its own choices, or the variants that it selects. */
GStrv schema_choices(const Schema *schema, const char *kind, const Key *key);

const Key *group_find_key(const KeyGroup *group, const char *name);

/* Whether `typed`, the value of the group's selector or NULL, picks it. True for a group with no selector. */
bool schema_variant_is_chosen(const Schema *schema, const KeyGroup *group, const char *typed);

/* The range of a key in words, such as "above -1 and below 0.5"; "" when it has none. */
char *key_range_text(const Key *key);
