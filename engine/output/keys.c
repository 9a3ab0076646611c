/* The keys of [monitor]. */
#include "output/keys.h"
#include "case/case.h"

#include <glib/gi18n-lib.h>

static const SectionKind monitor_kind = {
    .name = "monitor",
    .label = N_("Monitor"),
    .help = N_("Records values at a point, on patches or along a line."),
    .named = true,
};

static const Key monitor_keys[] = {
    {.name = "point",
     .label = N_("Point"),
     .help = N_("A probe: the values at this point."),
     .type = KEY_VECTOR,
     .dimension = DIMENSION_LENGTH},
    {.name = "patches",
     .label = N_("Patches"),
     .help = N_("Surface averages and totals, such as reaction force, drag, lift, heat flow and flow rate."),
     .type = KEY_PATCH,
     .flags = KEY_LIST},
    {.name = "line",
     .label = N_("Line"),
     .help = N_("A path plot: the values along the line between two points."),
     .type = KEY_VECTOR,
     .flags = KEY_LIST,
     .dimension = DIMENSION_LENGTH},
    {.name = "region",
     .label = N_("Region"),
     .help = N_("The side to take where a point lies on an interface."),
     .type = KEY_REGION,
     .flags = KEY_RARE},
    {.name = "samples",
     .label = N_("Samples"),
     .help = N_("The number of points along a line."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "101",
     .minimum = {BOUND_INCLUDED, 2},
     .maximum = {BOUND_INCLUDED, 100000}},
    {0},
};

static void check_monitor(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    const int places =
        section_has(section, "point") + section_has(section, "patches") + section_has(section, "line");
    if (places == 0)
        problems_require(problems, section, "point", _("a monitor needs one of point, patches and line"));
    if (places > 1)
        problems_error(problems, section, NULL, _("takes only one of point, patches and line"));
    if (section_has(section, "line") && section_list_length(section, "line") != 2)
        problems_error(problems, section, "line",
                       _("needs two points, as in \"(0, 0, 0) mm; (10, 0, 0) mm\""));
}

static const KeyGroup monitor_group = {
    .section = "monitor",
    .title = N_("Monitor"),
    .keys = monitor_keys,
    .check = check_monitor,
};

void output_declare_keys(Schema *schema)
{
    schema_add_section(schema, &monitor_kind);
    schema_add_group(schema, &monitor_group);
}
