/* u_z = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "displacement-z",
     .label = N_("Displacement in z"),
     .help = N_("Prescribed displacement in z; the other directions are free."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], vec_axis(2), batch->points[q].value[0].x);
}

const ConditionType solid_displacement_z_condition = {
    .name = "displacement-z",
    .family = N_("Supports"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES | CONDITION_ONLY_3D,
    .glyph = GLYPH_SUPPORT,
    .kernel = kernel,
};
