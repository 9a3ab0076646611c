/* p = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "pore-pressure",
     .label = N_("Pore pressure"),
     .help = N_("Drained boundary at this pore pressure; without it the surface is impermeable."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], vec_axis(0), batch->points[q].value[0].x);
}

const ConditionType pore_drained_condition = {
    .name = "pore-pressure",
    .family = N_("Pore pressure"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES,
    .kernel = kernel,
};
