/* u = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "displacement",
     .label = N_("Displacement"),
     .help = N_("Prescribed displacement; zero is a fixed support (clamp)."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        for (int i = 0; i < batch->dimension; i++)
            condition_prescribe(&effects[q], vec_axis(i), batch->points[q].value[0].at[i]);
}

const ConditionType solid_displacement_condition = {
    .name = "displacement",
    .family = N_("Supports"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES,
    .glyph = GLYPH_SUPPORT,
    .preset = {N_("Fixed support"), N_("Holds the faces still."), "fixed", "(0, 0, 0)"},
    .kernel = kernel,
};
