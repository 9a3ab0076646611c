#include "physics/fluid/laws/viscosity_law.h"

#define LAW(name) extern const ViscosityLaw name;
#include "physics/fluid/laws/list.h"
#undef LAW

static const ViscosityLaw *const laws[] = {
#define LAW(name) &(name),
#include "physics/fluid/laws/list.h" // NOLINT(readability-duplicate-include)
#undef LAW
    NULL,
};

static const Key law_key = {
    .name = "law",
    .label = N_("Law"),
    .help = N_("Viscosity model."),
    .type = KEY_CHOICE,
    .fallback = "newtonian",
};

static void check_density(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    const Value *density = section_value(section, "density");

    if (!viscosity_law_of(section))
        return;
    problems_require(problems, section, "density", _("a fluid needs it"));
    if (density && value_varies_in_space(density))
        problems_error(problems, section, "density", _("is the same everywhere in an incompressible fluid"));
}

/* The key lists its choices, since the solid's laws are variants of the same selector. */
void viscosity_laws_declare_keys(Schema *schema)
{
    const char **names = schema_keep(schema, g_new0(const char *, G_N_ELEMENTS(laws)));
    Key *keys = schema_keep(schema, g_new0(Key, 2));
    const KeyGroup group = {.section = "material", .title = N_("Law"), .keys = keys, .physics = "fluid"};

    for (int i = 0; laws[i]; i++)
        names[i] = laws[i]->keys.variant;
    keys[0] = law_key;
    keys[0].choices = names;
    schema_add_group(schema, schema_keep(schema, g_memdup2(&group, sizeof group)));
    for (int i = 0; laws[i]; i++)
        schema_add_group(schema, &laws[i]->keys);
    schema_add_rule(schema, (Rule){"material", "fluid", check_density});
}

const ViscosityLaw *viscosity_law_of(const Section *material)
{
    for (int i = 0; laws[i]; i++)
        if (g_strcmp0(section_text(material, "law"), laws[i]->keys.variant) == 0)
            return laws[i];
    return NULL;
}

const Section *fluid_material(const Case *problem)
{
    for (int i = 0; i < case_count(problem, "material"); i++)
        if (viscosity_law_of(case_nth(problem, "material", i)))
            return case_nth(problem, "material", i);
    return NULL;
}

Rheology rheology_of(const Section *material)
{
    Rheology rheology = {viscosity_law_of(material)};

    g_assert(rheology.law);
    for (int k = 0; rheology.law->keys.keys[k].name; k++) {
        g_assert(k < VISCOSITY_KEY_LIMIT);
        rheology.values[k] = section_number(material, rheology.law->keys.keys[k].name);
    }
    return rheology;
}
