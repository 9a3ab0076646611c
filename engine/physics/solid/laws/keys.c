/* The keys of [material] that go with any law of a solid. */
#include "physics/solid/keys.h"
#include "model/registry.h"
#include "physics/solid/laws/law.h"

static const Key law_keys[] = {
    {.name = "law",
     .label = N_("Law"),
     .help = N_("Material model (constitutive law): elastic, hyperelastic, viscoelastic or elastoplastic."),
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
     .help = N_("Coefficient of thermal expansion (CTE), linear."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_THERMAL_EXPANSION},
    {.name = "reference-temperature",
     .label = N_("Reference temperature"),
     .help = N_("Stress-free temperature, at which the thermal strain is zero."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

/* A material from a library names its `reference`, and has a thermal expansion whether or not the case needs
 * one; it never has a reference temperature. */
static void check_expansion(const Case *problem_case, const Section *section, Problems *problems)
{
    const bool heated = case_provides(problem_case, "temperature");
    const bool expands = section_has(section, "thermal-expansion");
    const bool has_zero = section_has(section, "reference-temperature");

    if (heated && expands)
        problems_require(problems, section, "reference-temperature", _("thermal-expansion needs it"));
    else if (expands && (has_zero || !section_has(section, "reference")))
        problems_warning(
            problems, section, "thermal-expansion",
            _("has no effect, because the case has no temperature; for thermal stress add [heat] "
              "and prescribe a temperature"));
    else if (has_zero)
        problems_warning(problems, section, "reference-temperature",
                         _("has no effect without thermal-expansion, so there is no thermal strain"));
}

static const KeyGroup expansion_group = {
    .section = "material",
    .title = N_("Thermal strain"),
    .keys = expansion_keys,
    .physics = "solid",
    .check = check_expansion,
};

void laws_declare_keys(Schema *schema)
{
    schema_add_group(schema, &law_group);
    for (const Law *const *law = law_list(); *law; law++)
        schema_add_group(schema, &(*law)->keys);
    schema_add_group(schema, &expansion_group);
}
