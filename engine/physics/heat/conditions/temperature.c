/* T = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "temperature",
     .label = N_("Temperature"),
     .help = N_("Prescribed surface temperature."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], vec_axis(0), batch->points[q].value[0].x);
}

const ConditionType heat_temperature_condition = {
    .name = "temperature",
    .family = N_("Heat"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES,
    .kernel = kernel,
};
