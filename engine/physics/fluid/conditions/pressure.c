/* p = value, and the velocity has no normal gradient. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "pressure",
     .label = N_("Pressure"),
     .help = N_("The static pressure of an open boundary."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].pressure = batch->points[q].value[0].x;
}

const ConditionType fluid_pressure_condition = {
    .name = "pressure",
    .family = N_("Flow"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "velocity", "flow-rate"),
    .flags = CONDITION_PRESSES,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
