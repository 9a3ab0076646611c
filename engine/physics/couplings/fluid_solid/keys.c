/* The keys of [coupling]. */
#include "declarations.h"
#include "physics/fluid/material.h"

#include <glib/gi18n-lib.h>

static const SectionKind coupling_kind = {
    .name = "coupling",
    .label = N_("Coupling"),
    .help = N_("How a fluid and a solid act on each other. A case that has both needs no key here."),
};

static const Key coupling_keys[] = {
    {.name = "interface",
     .label = N_("Interface"),
     .help =
         N_("The patches, of both sides, where the fluid meets the solid; by default wherever they touch."),
     .type = KEY_PATCH,
     .flags = KEY_LIST},
    {.name = "method",
     .label = N_("Method"),
     .help = N_("How the two are brought to agree; with one-way the flow does not feel the solid move."),
     .type = KEY_CHOICE,
     .fallback = "iqn-ils",
     .choices = (const char *const[]){"iqn-ils", "aitken", "fixed-relaxation", "one-way", NULL}},
    {.name = "relaxation",
     .label = N_("Relaxation"),
     .help = N_("The part of the interface's residual that is taken: always if fixed, else at first."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .fallback = "0.1",
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 1.0}},
    {.name = "reduction",
     .label = N_("Reduction"),
     .help = N_("The part of its first residual that a step in time may leave on the interface."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .fallback = "1e-3",
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 0.1}},
    {.name = "max-iterations",
     .label = N_("Iteration limit"),
     .help = N_("The most coupling iterations before a shorter step is tried."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "200",
     .minimum = {BOUND_INCLUDED, 1}},
    {0},
};

static void check_coupling(const Case *problem_case, const Section *section, Problems *problems)
{
    if (!case_is_coupled(problem_case))
        problems_error(problems, section, NULL, _("needs both a [solid] and a [fluid] section"));
}

static const KeyGroup coupling_group = {
    .section = "coupling",
    .title = N_("Coupling"),
    .keys = coupling_keys,
    .check = check_coupling,
};

static const Key quasi_newton_keys[] = {
    {.name = "reuse",
     .label = N_("Steps reused"),
     .help = N_("How many earlier steps' iterations help with the next."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "30",
     .minimum = {BOUND_INCLUDED, 0},
     .maximum = {BOUND_INCLUDED, 1000}},
    {0},
};

static const KeyGroup quasi_newton_group = {
    .section = "coupling",
    .title = N_("IQN-ILS"),
    .keys = quasi_newton_keys,
    .selector = "method",
    .variant = "iqn-ils",
};

void coupling_declare_keys(Schema *schema)
{
    schema_add_section(schema, &coupling_kind);
    schema_add_group(schema, &coupling_group);
    schema_add_group(schema, &quasi_newton_group);
}
