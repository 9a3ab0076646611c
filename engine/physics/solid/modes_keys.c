/* The keys of [modes]. */
#include "case/case.h"
#include "declarations.h"
#include "physics/solid/laws/law.h"

#include <glib/gi18n-lib.h>

static const SectionKind modes_kind = {
    .name = "modes",
    .label = N_("Modes"),
    .help = N_("Finds the natural frequencies and the buckling loads of a solid."),
};

static const Key modes_keys[] = {
    {.name = "frequencies",
     .label = N_("Frequencies"),
     .help = N_("How many of the lowest natural frequencies to find."),
     .type = KEY_INTEGER,
     .fallback = "0",
     .minimum = {BOUND_INCLUDED, 0},
     .maximum = {BOUND_INCLUDED, 200}},
    {.name = "buckling",
     .label = N_("Buckling factors"),
     .help = N_("How many of the lowest multiples of the loads to find at which the body buckles."),
     .type = KEY_INTEGER,
     .fallback = "0",
     .minimum = {BOUND_INCLUDED, 0},
     .maximum = {BOUND_INCLUDED, 200}},
    {0},
};

static void check_materials(const Case *problem_case, const Section *section, Problems *problems)
{
    for (int i = 0; i < case_count(problem_case, "material"); i++) {
        const Section *material = case_nth(problem_case, "material", i);
        const Law *law = law_of_material(material);

        if (section_number(section, "frequencies") > 0)
            problems_require(problems, material, "density", _("natural frequencies need it"));
        if (law && section_number(section, "buckling") > 0 && !(law->flags & LAW_LINEAR))
            problems_error(problems, section, "buckling",
                           _("scales the stresses with the loads, so it needs small-strain kinematics and "
                             "linear laws, not %s"),
                           law->keys.variant);
        if (law && law->flags & LAW_VISCOUS)
            problems_warning(problems, section, NULL, _("uses the long-term moduli of a viscoelastic law"));
    }
}

static void check_modes(const Case *problem_case, const Section *section, Problems *problems)
{
    static const char *const excluded[] = {"time", "fluid", "contact", "cohesive"};
    const Section *solid = case_section(problem_case, "solid");

    if (!solid) {
        problems_error(problems, section, NULL, _("needs a [solid] section"));
        return;
    }
    if (section_number(section, "frequencies") + section_number(section, "buckling") == 0)
        problems_error(problems, section, NULL, _("asks for nothing; give frequencies or buckling"));
    for (gsize i = 0; i < G_N_ELEMENTS(excluded); i++)
        if (case_count(problem_case, excluded[i]) > 0)
            problems_error(problems, section, NULL, _("cannot be found in a case that has [%s]"),
                           excluded[i]);
    if (g_strcmp0(section_text(solid, "algorithm"), "segregated") == 0 ||
        g_strcmp0(section_text(case_section_or_defaults(problem_case, "numerics"), "discretisation"),
                  "classic") == 0)
        problems_error(problems, section, NULL,
                       _("needs the quadratic discretisation and the coupled algorithm"));
    check_materials(problem_case, section, problems);
}

static const KeyGroup modes_group = {
    .section = "modes",
    .title = N_("Modes"),
    .keys = modes_keys,
    .check = check_modes,
};

void modes_declare_keys(Schema *schema)
{
    schema_add_section(schema, &modes_kind);
    schema_add_group(schema, &modes_group);
}
