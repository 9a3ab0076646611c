/* The sections that belong to no one part of the engine: [case] and [parameters]. */
#include "case/keys.h"
#include "case/case_private.h"

#include <glib/gi18n-lib.h>

static const SectionKind case_kind = {
    .name = "case",
    .label = N_("Case"),
    .help = N_("What the case is."),
};

static const Key case_keys[] = {
    {.name = "format",
     .label = N_("Format"),
     .help = N_("The version of the case-file format."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "1",
     .minimum = {BOUND_INCLUDED, 1},
     .maximum = {BOUND_INCLUDED, CASE_FORMAT}},
    {.name = "title",
     .label = N_("Title"),
     .help = N_("A line that says what the case is about."),
     .type = KEY_TEXT},
    {0},
};

static const KeyGroup case_group = {
    .section = "case",
    .title = N_("Case"),
    .keys = case_keys,
};

static const SectionKind parameters_kind = {
    .name = "parameters",
    .label = N_("Parameters"),
    .help = N_("Named numbers for expressions and for a .geo source. Each may use those above it."),
};

void case_declare_keys(Schema *schema)
{
    schema_add_section(schema, &case_kind);
    schema_add_section(schema, &parameters_kind);
    schema_add_group(schema, &case_group);
}
