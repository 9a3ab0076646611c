/* The keys of [material] that go with any law. */
#include "declarations.h"
#include "physics/solid/laws/law.h"

static const SectionKind material_kind = {
    .name = "material",
    .label = N_("Material"),
    .help = N_("The law and properties of some regions."),
    .named = true,
};

static const Key material_keys[] = {
    {.name = "regions",
     .label = N_("Regions"),
     .help = N_("The regions that are made of it; by default all."),
     .type = KEY_REGION,
     .flags = KEY_LIST},
    {.name = "density",
     .label = N_("Density"),
     .help = N_("Needed for gravity, inertia, flow and transient heat conduction."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_DENSITY,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "reference",
     .label = N_("Reference"),
     .help = N_("Where the figures come from."),
     .type = KEY_TEXT,
     .flags = KEY_RARE},
    {0},
};

static const KeyGroup material_group = {
    .section = "material",
    .title = N_("Material"),
    .keys = material_keys,
};

static const Key law_keys[] = {
    {.name = "law",
     .label = N_("Law"),
     .help = N_("How stress follows from strain."),
     .type = KEY_CHOICE,
     .flags = KEY_REQUIRED},
    {0},
};

static void check_kinematics(const Section *solid, const Section *section, Problems *problems)
{
    const Law *law = law_of_material(section);
    const char *kinematics = section_text(solid, "kinematics");

    if (!law || !kinematics || g_str_equal(kinematics, "small-strain") == !(law->flags & LAW_FINITE_STRAIN))
        return;

    const char *other = law->flags & LAW_FINITE_STRAIN ? "total-lagrangian" : "small-strain";
    if (law->counterpart)
        problems_error(problems, section, "law",
                       _("%s does not go with kinematics = %s; use law = %s, or kinematics = %s in [solid]"),
                       law->keys.variant, kinematics, law->counterpart, other);
    else
        problems_error(problems, section, "law",
                       _("%s does not go with kinematics = %s; use kinematics = %s in [solid]"),
                       law->keys.variant, kinematics, other);
}

static void check_law(const Case *problem_case, const Section *section, Problems *problems)
{
    const Section *solid = case_section(problem_case, "solid");

    if (g_strcmp0(section_text(section, "law"), "newtonian") == 0 && !case_section(problem_case, "fluid"))
        problems_error(problems, section, "law", _("newtonian is the law of a fluid; add a [fluid] section"));
    if (section_has(solid, "gravity"))
        problems_require(problems, section, "density", _("gravity needs it"));
    else if (section_boolean(solid, "inertia"))
        problems_require(problems, section, "density", _("inertia needs it"));
    check_kinematics(solid, section, problems);
}

static const KeyGroup law_group = {
    .section = "material",
    .title = N_("Law"),
    .keys = law_keys,
    .physics = "solid",
    .check = check_law,
};

static const Key expansion_keys[] = {
    {.name = "thermal-expansion",
     .label = N_("Thermal expansion"),
     .help = N_("The linear strain for each degree above the reference temperature."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_THERMAL_EXPANSION},
    {.name = "reference-temperature",
     .label = N_("Reference temperature"),
     .help = N_("The temperature at which there is no thermal strain."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void check_expansion(const Case *problem_case, const Section *section, Problems *problems)
{
    if (case_section(problem_case, "heat") && section_has(section, "thermal-expansion"))
        problems_require(problems, section, "reference-temperature", _("thermal-expansion needs it"));
}

static const KeyGroup expansion_group = {
    .section = "material",
    .title = N_("Thermal strain"),
    .keys = expansion_keys,
    .physics = "solid",
    .check = check_expansion,
};

static const Key conduction_keys[] = {
    {.name = "conductivity",
     .label = N_("Conductivity"),
     .help = N_("The heat flux for each unit of temperature gradient."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_CONDUCTIVITY,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "specific-heat",
     .label = N_("Specific heat"),
     .help = N_("Needed for transient heat conduction."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_SPECIFIC_HEAT,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "heat-source",
     .label = N_("Heat source"),
     .help = N_("The heat that is released in each unit of volume."),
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

static const Key pore_keys[] = {
    POSITIVE_PROPERTY("permeability", N_("Permeability"),
                      N_("Intrinsic: Darcy's flux is this over the viscosity, times the pressure gradient."),
                      DIMENSION_AREA),
    POSITIVE_PROPERTY("pore-fluid-viscosity", N_("Pore fluid viscosity"), N_("Dynamic."),
                      DIMENSION_VISCOSITY),
    {.name = "porosity",
     .label = N_("Porosity"),
     .help = N_("The part of the volume that the pores take; needed for transient flow."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_EXCLUDED, 1.0}},
    {.name = "pore-fluid-bulk-modulus",
     .label = N_("Pore fluid bulk modulus"),
     .help = N_("Needed for transient flow."),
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

static const KeyGroup pore_group = {
    .section = "material",
    .title = N_("Pores"),
    .keys = pore_keys,
    .physics = "pore-pressure",
    .check = check_storage,
};

void laws_declare_keys(Schema *schema)
{
    schema_add_section(schema, &material_kind);
    schema_add_group(schema, &material_group);
    schema_add_group(schema, &law_group);
    for (const Law *const *law = law_list(); *law; law++)
        schema_add_group(schema, &(*law)->keys);
    schema_add_group(schema, &expansion_group);
    schema_add_group(schema, &conduction_group);
    schema_add_group(schema, &pore_group);
}
