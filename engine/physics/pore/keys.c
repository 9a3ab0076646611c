/* The keys of [pore-pressure], and its condition in [boundary]. */
#include "declarations.h"

#include <glib/gi18n-lib.h>

static const SectionKind pore_kind = {
    .name = "pore-pressure",
    .label = N_("Pore pressure"),
    .help = N_("Solves for the excess pressure of a fluid that fills the solid's pores."),
    .physics = true,
};

static const Key pore_keys[] = {
    {.name = "initial-pressure",
     .label = N_("Initial pressure"),
     .help = N_("The pore pressure at the start of a transient run."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_PRESSURE,
     .fallback = "0"},
    {0},
};

static const Key drain_keys[] = {
    {.name = "pore-pressure",
     .label = N_("Pore pressure"),
     .help = N_("Drains the surface at this pressure; without it the surface is sealed."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {0},
};

void pore_declare_keys(Schema *schema)
{
    static const KeyGroup pore_group = {
        .section = "pore-pressure", .title = N_("Pore pressure"), .keys = pore_keys};
    static const KeyGroup drain_group = {
        .section = "boundary",
        .title = N_("Pore pressure"),
        .keys = drain_keys,
        .physics = "pore-pressure",
        .warn_if_inactive = true,
    };

    schema_add_section(schema, &pore_kind);
    schema_add_group(schema, &pore_group);
    schema_add_group(schema, &drain_group);
}
