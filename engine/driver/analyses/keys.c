#include "driver/analyses/keys.h"

#include "model/registry.h"

static const double max_steps = 1e7;

static const SectionKind time_kind = {
    .name = "time",
    .label = N_("Time"),
    .help = N_(
        "Transient analysis. Without it the analysis is static or steady-state, and is solved at t = 1 s."),
};

static const Key time_keys[] = {
    {.name = "end",
     .label = N_("End time"),
     .help = N_("End time; the run starts at zero."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_TIME,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "step",
     .label = N_("Time step"),
     .help = N_("Time step size."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_TIME,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "scheme",
     .label = N_("Scheme"),
     .help = N_("Time integration: second-order is BDF2 for diffusion, and generalised-alpha, with little "
                "numerical damping, for inertia."),
     .type = KEY_CHOICE,
     .fallback = "second-order",
     .choices = (const char *const[]){"second-order", "bdf2", "euler", NULL}},
    {.name = "write-every",
     .label = N_("Steps between fields"),
     .help = N_("Output interval of fields and lines, in steps; the last step is always written."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "1",
     .minimum = {BOUND_INCLUDED, 1}},
    {.name = "checkpoint-interval",
     .label = N_("Checkpoint interval"),
     .help = N_("Wall-clock time between checkpoints (restart files); one is also written when a run stops."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .dimension = DIMENSION_TIME,
     .fallback = "120 s",
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void check_time(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    if (section_number(section, "end") > max_steps * section_number(section, "step"))
        problems_error(problems, section, "step", _("gives more than the limit of %.0f steps"), max_steps);
}

static const KeyGroup time_group = {
    .section = "time",
    .title = N_("Time"),
    .keys = time_keys,
    .check = check_time,
};

static const SectionKind modes_kind = {
    .name = "modes",
    .label = N_("Modes"),
    .help = N_("Modal analysis and linear (eigenvalue) buckling analysis of a solid."),
};

static const Key modes_keys[] = {
    {.name = "frequencies",
     .label = N_("Frequencies"),
     .help = N_("Number of natural frequencies and mode shapes, from the lowest."),
     .type = KEY_INTEGER,
     .fallback = "0",
     .minimum = {BOUND_INCLUDED, 0},
     .maximum = {BOUND_INCLUDED, 200}},
    {.name = "buckling",
     .label = N_("Buckling factors"),
     .help = N_("Number of buckling load factors and mode shapes, from the lowest."),
     .type = KEY_INTEGER,
     .fallback = "0",
     .minimum = {BOUND_INCLUDED, 0},
     .maximum = {BOUND_INCLUDED, 200}},
    {0},
};

static bool serves_modes(const PhysicsKind *kind)
{
    return kind->analyses && g_strv_contains(kind->analyses, "modal");
}

static void check_modes(const Case *problem_case, const Section *section, Problems *problems)
{
    g_autoptr(GPtrArray) kinds = schema_physics(case_schema(problem_case));
    const char *needed = NULL;
    bool served = false;

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        needed = !needed && serves_modes(kind) ? kind->section.name : needed;
        served |= serves_modes(kind) && case_section(problem_case, kind->section.name);
    }
    if (!served)
        problems_error(problems, section, NULL, _("needs a [%s] section"), needed);
    else if (section_number(section, "frequencies") + section_number(section, "buckling") == 0)
        problems_error(problems, section, NULL, _("asks for nothing; give frequencies or buckling"));
    if (case_section(problem_case, "time"))
        problems_error(problems, section, NULL, _("cannot be found in a case that has [%s]"), "time");
}

static const KeyGroup modes_group = {
    .section = "modes",
    .title = N_("Modes"),
    .keys = modes_keys,
    .check = check_modes,
};

const Quantity analysis_results[] = {
    {"frequency", N_("Frequency"), DIMENSION_FREQUENCY, 1},
    {"buckling-factor", N_("Buckling factor"), DIMENSION_NONE, 1},
    {"mode", N_("Mode"), DIMENSION_NONE, 3, axis_names},
    {"buckling-mode", N_("Buckling mode"), DIMENSION_NONE, 3, axis_names},
    {0},
};

const EigenResults analysis_eigen_results[] = {
    {"frequencies", "frequency", "mode", N_("Natural frequencies"), "Hz"},
    {"buckling-factors", "buckling-factor", "buckling-mode", N_("Buckling"), N_("× load")},
    {0},
};

void analyses_declare_keys(Schema *schema)
{
    schema_add_section(schema, &time_kind);
    schema_add_section(schema, &modes_kind);
    schema_add_group(schema, &time_group);
    schema_add_group(schema, &modes_group);
}
