/* u . n = 0, relative to the faces, with no shear. */
#include "model/condition.h"

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], batch->points[q].normal, 0.0);
}

const ConditionType fluid_symmetry_condition = {
    .name = "symmetry",
    .family = N_("Flow"),
    .flags = CONDITION_PRESCRIBES | CONDITION_RELATIVE,
    .glyph = GLYPH_SYMMETRY,
    .kernel = kernel,
};
