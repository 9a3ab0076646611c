/* P N = value / area. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "force",
     .label = N_("Force"),
     .help = N_("Total force, distributed uniformly over the patches."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES_IN_TIME,
     .dimension = DIMENSION_FORCE},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].load = vec_scale(1.0 / batch->area, batch->points[q].value[0]);
}

const ConditionType solid_force_condition = {
    .name = "force",
    .family = N_("Loads"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "displacement"),
    .flags = CONDITION_LOADS | CONDITION_IS_TOTAL,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
