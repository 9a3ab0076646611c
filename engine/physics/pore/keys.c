/* The keys of [pore-pressure], and its properties in [material]. */
#include "physics/pore/keys.h"

#include <glib/gi18n-lib.h>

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

static const KeyGroup pore_group = {
    .section = "pore-pressure",
    .title = N_("Pore pressure"),
    .keys = pore_keys,
};

static const Key property_keys[] = {
    POSITIVE_PROPERTY("permeability", N_("Permeability"),
                      N_("Intrinsic permeability in Darcy's law, not the hydraulic conductivity."),
                      DIMENSION_AREA),
    POSITIVE_PROPERTY("pore-fluid-viscosity", N_("Pore fluid viscosity"),
                      N_("Dynamic viscosity of the pore fluid."), DIMENSION_VISCOSITY),
    {.name = "porosity",
     .label = N_("Porosity"),
     .help = N_("Volume fraction of the pores; needed for transient flow."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_EXCLUDED, 1.0}},
    {.name = "pore-fluid-bulk-modulus",
     .label = N_("Pore fluid bulk modulus"),
     .help = N_("Bulk modulus of the pore fluid; needed for transient flow."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_PRESSURE,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static void check_storage(const Case *problem_case, const Section *section, Problems *problems)
{
    if (!case_section(problem_case, "time"))
        return;
    problems_require(problems, section, "porosity", _("transient flow through pores needs it"));
    problems_require(problems, section, "pore-fluid-bulk-modulus",
                     _("transient flow through pores needs it"));
}

static const KeyGroup property_group = {
    .section = "material",
    .title = N_("Pores"),
    .keys = property_keys,
    .physics = "pore-pressure",
    .warn_if_inactive = true,
    .check = check_storage,
};

void pore_declare_keys(Schema *schema)
{
    schema_add_group(schema, &pore_group);
    schema_add_group(schema, &property_group);
}
