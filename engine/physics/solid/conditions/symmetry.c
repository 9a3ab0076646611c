/* u . n = 0. */
#include "model/condition.h"

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], batch->points[q].normal, 0.0);
}

const ConditionType solid_symmetry_condition = {
    .name = "symmetry",
    .family = N_("Supports"),
    .flags = CONDITION_PRESCRIBES,
    .glyph = GLYPH_SYMMETRY,
    .kernel = kernel,
};
