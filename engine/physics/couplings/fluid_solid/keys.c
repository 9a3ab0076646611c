/* The keys of [coupling], and what a case with a fluid and other physics must keep to. */
#include "physics/couplings/keys.h"
#include "model/registry.h"
#include "physics/fluid/laws/viscosity_law.h"

#include <glib/gi18n-lib.h>

static const SectionKind coupling_kind = {
    .name = "coupling",
    .label = N_("Coupling"),
    .help = N_("Fluid-structure interaction (FSI). A case with a fluid and a solid needs no key here."),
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
     .help = N_("Coupling algorithm: two-way, or one-way, in which the flow sees a rigid wall."),
     .type = KEY_CHOICE,
     .fallback = "iqn-ils",
     .choices = (const char *const[]){"iqn-ils", "aitken", "fixed-relaxation", "one-way", NULL}},
    {.name = "relaxation",
     .label = N_("Relaxation"),
     .help = N_("Under-relaxation factor of the interface: constant for fixed-relaxation, otherwise its "
                "initial value."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .fallback = "0.1",
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 1.0}},
    {.name = "reduction",
     .label = N_("Reduction"),
     .help = N_("Coupling tolerance: the interface residual, relative to the first of the time step."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .fallback = "1e-3",
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 0.1}},
    {.name = "max-iterations",
     .label = N_("Iteration limit"),
     .help = N_("Maximum number of coupling iterations before a shorter step is tried."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "200",
     .minimum = {BOUND_INCLUDED, 1}},
    {0},
};

static void check_coupling(const Case *problem_case, const Section *section, Problems *problems)
{
    if (!case_section(problem_case, "solid") || !case_section(problem_case, "fluid"))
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
     .help = N_("Number of earlier time steps that the quasi-Newton method reuses."),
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

static void check_unused_law(const Case *problem_case, const Section *section, Problems *problems)
{
    if (viscosity_law_of(section) && !case_section(problem_case, "fluid"))
        problems_error(problems, section, "law", _("%s is the law of a fluid; add a [fluid] section"),
                       section_text(section, "law"));
}

static bool is_axisymmetric(const Section *section)
{
    return g_strcmp0(section_text(section, "plane"), "axisymmetric") == 0;
}

/* Physics that only feed the solid go along with it. One that has a coupling of its own to the solid cannot.
 */
static void check_companions(const Case *problem_case, const Section *fluid, Problems *problems)
{
    const Section *solid = case_section(problem_case, "solid");
    g_autoptr(GPtrArray) kinds = case_physics(problem_case);

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        if (physics_kind_needs(kind, "dilatation", problem_case))
            problems_error(problems, fluid, NULL,
                           _("cannot be solved together with [%s] in this version; keep one of the two"),
                           kind->section.name);
        else if (!solid && kind->section.medium == MEDIUM_SOLID)
            problems_error(problems, fluid, NULL,
                           _("cannot be solved together with [%s] alone, which acts only in solids; add a "
                             "[solid] section and its regions, or keep one of the two"),
                           kind->section.name);
    }
    if (solid && is_axisymmetric(solid) != is_axisymmetric(fluid))
        problems_error(problems, is_axisymmetric(solid) ? fluid : solid, "plane",
                       _("must be axisymmetric in both [solid] and [fluid], or in neither"));
}

static void check_modes(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    problems_error(
        problems, section, NULL,
        _("cannot be found in a case that has [fluid]: they would lack its added mass and stiffness"));
}

void fluid_solid_declare_keys(Schema *schema)
{
    schema_add_rule(schema, (Rule){"material", "solid", check_unused_law});
    schema_add_rule(schema, (Rule){"fluid", NULL, check_companions});
    schema_add_rule(schema, (Rule){"modes", "fluid", check_modes});
    schema_add_section(schema, &coupling_kind);
    schema_add_group(schema, &coupling_group);
    schema_add_group(schema, &quasi_newton_group);
}
