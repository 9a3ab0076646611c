/* u_x = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "displacement-x",
     .label = N_("Displacement in x"),
     .help = N_("Prescribed displacement in x; the other directions are free."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], vec_axis(0), batch->points[q].value[0].x);
}

const ConditionType solid_displacement_x_condition = {
    .name = "displacement-x",
    .family = N_("Supports"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES,
    .glyph = GLYPH_SUPPORT,
    .kernel = kernel,
};
