/* sigma n = -value n, on the deformed surface. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "pressure",
     .label = N_("Pressure"),
     .help = N_("Pressure load, positive into the body; at finite strain it is a follower load."),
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

const ConditionType solid_pressure_condition = {
    .name = "pressure",
    .family = N_("Loads"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "displacement", "normal-displacement"),
    .flags = CONDITION_PRESSES,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
