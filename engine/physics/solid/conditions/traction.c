/* P N = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "traction",
     .label = N_("Traction"),
     .help = N_("Distributed load: force per unit undeformed area, in a fixed direction."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].load = batch->points[q].value[0];
}

const ConditionType solid_traction_condition = {
    .name = "traction",
    .family = N_("Loads"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "displacement"),
    .flags = CONDITION_LOADS,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
