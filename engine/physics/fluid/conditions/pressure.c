/* p = value, or value + rho g . (x - level); and the velocity has no normal gradient. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "pressure",
     .label = N_("Pressure"),
     .help = N_("Pressure outlet or opening: the static gauge pressure."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {.name = "hydrostatic-level",
     .label = N_("Hydrostatic level"),
     .help = N_("With gravity: a point at whose level the pressure has that value. It is hydrostatic above "
                "and below."),
     .type = KEY_VECTOR,
     .flags = KEY_RARE,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void check(const Case *problem_case, const Section *section, Problems *problems)
{
    if (!section_has(section, "hydrostatic-level"))
        return;
    problems_require(problems, section, "pressure", _("hydrostatic-level needs it"));
    if (!section_has(case_section(problem_case, "fluid"), "gravity"))
        problems_warning(problems, section, "hydrostatic-level",
                         _("has no effect without gravity in [fluid]"));
}

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++) {
        effects[q].pressure = batch->points[q].value[0].x;
        if (batch->components[1] > 0)
            effects[q].hydrostatic_offset = vec_sub(batch->points[q].position, batch->points[q].value[1]);
    }
}

const ConditionType fluid_pressure_condition = {
    .name = "pressure",
    .family = N_("Flow"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "velocity", "flow-rate"),
    .flags = CONDITION_PRESSES,
    .glyph = GLYPH_ARROW,
    .check = check,
    .kernel = kernel,
};
