/* The keys of [heat], and the thermal conditions of [boundary]. */
#include "case/case.h"
#include "declarations.h"

#include <glib/gi18n-lib.h>

static const SectionKind heat_kind = {
    .name = "heat",
    .label = N_("Heat"),
    .help = N_("Solves for the temperature by conduction."),
    .physics = true,
};

static const Key heat_keys[] = {
    {.name = "initial-temperature",
     .label = N_("Initial temperature"),
     .help = N_("The temperature at the start of a transient run."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void check_heat(const Case *problem_case, const Section *section, Problems *problems)
{
    if (case_section(problem_case, "time"))
        problems_require(problems, section, "initial-temperature", _("a case with [time] starts from it"));
}

static const KeyGroup heat_group = {
    .section = "heat",
    .title = N_("Heat"),
    .keys = heat_keys,
    .check = check_heat,
};

static const Key condition_keys[] = {
    {.name = "temperature",
     .label = N_("Temperature"),
     .help = N_("Holds the temperature of the surface."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {.name = "heat-flux",
     .label = N_("Heat flux"),
     .help = N_("The heat that enters the body through each unit of area."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_HEAT_FLUX},
    {.name = "heat-transfer-coefficient",
     .label = N_("Heat transfer coefficient"),
     .help = N_("Convection to surroundings at the ambient temperature."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_HEAT_TRANSFER_COEFFICIENT,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {.name = "ambient-temperature",
     .label = N_("Ambient temperature"),
     .help = N_("The temperature of the surroundings, for convection."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void check_convection(G_GNUC_UNUSED const Case *problem_case, const Section *section,
                             Problems *problems)
{
    if (section_has(section, "heat-transfer-coefficient"))
        problems_require(problems, section, "ambient-temperature", _("heat-transfer-coefficient needs it"));
    if (section_has(section, "ambient-temperature"))
        problems_require(problems, section, "heat-transfer-coefficient", _("ambient-temperature needs it"));
}

static const KeyGroup condition_group = {
    .section = "boundary",
    .title = N_("Heat"),
    .keys = condition_keys,
    .physics = "heat",
    .warn_if_inactive = true,
    .check = check_convection,
};

void heat_declare_keys(Schema *schema)
{
    schema_add_section(schema, &heat_kind);
    schema_add_group(schema, &heat_group);
    schema_add_group(schema, &condition_group);
}
