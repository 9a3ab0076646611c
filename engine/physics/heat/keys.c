/* The keys of [heat], and its properties in [material] and [contact]. */
#include "physics/heat/keys.h"
#include "case/case.h"
#include "model/contact_sections.h"

#include <glib/gi18n-lib.h>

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

static const Key conduction_keys[] = {
    {.name = "conductivity",
     .label = N_("Conductivity"),
     .help = N_("Thermal conductivity."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_CONDUCTIVITY,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "specific-heat",
     .label = N_("Specific heat"),
     .help = N_("Specific heat capacity; needed for transient heat conduction."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_SPECIFIC_HEAT,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "heat-source",
     .label = N_("Heat source"),
     .help = N_("Internal heat generation per unit volume."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE | KEY_VARIES,
     .dimension = DIMENSION_POWER_DENSITY},
    {0},
};

static void check_capacity(const Case *problem_case, const Section *section, Problems *problems)
{
    if (!case_section(problem_case, "time"))
        return;
    problems_require(problems, section, "density", _("transient heat conduction needs it"));
    problems_require(problems, section, "specific-heat", _("transient heat conduction needs it"));
}

static const KeyGroup conduction_group = {
    .section = "material",
    .title = N_("Heat conduction"),
    .keys = conduction_keys,
    .physics = "heat",
    .check = check_capacity,
};

static const Key contact_keys[] = {
    {.name = "conductance",
     .label = N_("Thermal contact conductance"),
     .help = N_("Thermal contact conductance, the inverse of contact resistance; by default closed faces "
                "conduct perfectly."),
     .type = KEY_NUMBER,
     .dimension = DIMENSION_HEAT_TRANSFER_COEFFICIENT,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static void check_contact(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    if (section_has(section, "conductance") && contact_is_rigid(section))
        problems_error(problems, section, "conductance",
                       _("needs two sides; a rigid shape has no temperature"));
}

static const KeyGroup contact_group = {
    .section = "contact",
    .title = N_("Heat"),
    .keys = contact_keys,
    .physics = "heat",
    .warn_if_inactive = true,
    .check = check_contact,
};

/* Unlike the properties beside it, a heat source is a load. */
static void check_idle_source(const Case *problem_case, const Section *section, Problems *problems)
{
    if (section_has(section, "heat-source") && !case_section(problem_case, "heat"))
        problems_warning(problems, section, "heat-source",
                         _("has no effect, because the case has no [%s] section"), "heat");
}

void heat_declare_keys(Schema *schema)
{
    schema_add_rule(schema, (Rule){"material", NULL, check_idle_source});
    schema_add_group(schema, &heat_group);
    schema_add_group(schema, &conduction_group);
    schema_add_group(schema, &contact_group);
}
