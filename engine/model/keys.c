/* The keys of [numerics] and [time]. */
#include "case/case.h"
#include "declarations.h"

#include <glib/gi18n-lib.h>

static const double max_steps = 1e7;

static const SectionKind numerics_kind = {
    .name = "numerics",
    .label = N_("Numerics"),
    .help = N_("How the equations are discretised and solved."),
};

static const Key numerics_keys[] = {
    {.name = "discretisation",
     .label = N_("Discretisation"),
     .help = N_("Quadratic reconstruction, or the classic linear scheme."),
     .type = KEY_CHOICE,
     .fallback = "quadratic",
     .choices = (const char *const[]){"quadratic", "classic", NULL}},
    {.name = "tolerance",
     .label = N_("Tolerance"),
     .help = N_("The relative residual at which every solve stops."),
     .type = KEY_NUMBER,
     .fallback = "1e-6",
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 0.01}},
    {.name = "linear-solver",
     .label = N_("Linear solver"),
     .help = N_("Direct factorisation or iteration with multigrid; by default the engine chooses."),
     .type = KEY_CHOICE,
     .flags = KEY_RARE,
     .fallback = "automatic",
     .choices = (const char *const[]){"automatic", "direct", "iterative", NULL}},
    {.name = "max-iterations",
     .label = N_("Iteration limit"),
     .help = N_("The most iterations that one linear solve may take."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "10000",
     .minimum = {BOUND_INCLUDED, 1}},
    {0},
};

static const KeyGroup numerics_group = {
    .section = "numerics",
    .title = N_("Numerics"),
    .keys = numerics_keys,
};

static const SectionKind time_kind = {
    .name = "time",
    .label = N_("Time"),
    .help = N_("Makes the problem transient. Without it the problem is steady and is solved at t = 1 s."),
};

static const Key time_keys[] = {
    {.name = "end",
     .label = N_("End time"),
     .help = N_("The time at which the run ends; it starts at zero."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_TIME,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "step",
     .label = N_("Time step"),
     .help = N_("The length of a step."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_TIME,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "scheme",
     .label = N_("Scheme"),
     .help = N_("second-order is BDF2 for diffusion and generalised-alpha, which hardly damps, for inertia."),
     .type = KEY_CHOICE,
     .fallback = "second-order",
     .choices = (const char *const[]){"second-order", "bdf2", "euler", NULL}},
    {.name = "write-every",
     .label = N_("Steps between fields"),
     .help = N_("Fields and lines are written at every so many steps, and at the last."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "1",
     .minimum = {BOUND_INCLUDED, 1}},
    {.name = "checkpoint-interval",
     .label = N_("Checkpoint interval"),
     .help = N_("The time on the clock between checkpoints; one is also written when a run stops."),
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

void fv_declare_keys(Schema *schema)
{
    schema_add_section(schema, &numerics_kind);
    schema_add_section(schema, &time_kind);
    schema_add_group(schema, &numerics_group);
    schema_add_group(schema, &time_group);
}
