/* k = 3/2 (value |u|)^2 in the fluid that enters. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "turbulence-intensity",
     .label = N_("Turbulence intensity"),
     .help = N_("Turbulence intensity at an inlet, as a fraction; by default 0.05."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 1.0}},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].turbulence_intensity = batch->points[q].value[0].x;
}

const ConditionType fluid_turbulence_intensity_condition = {
    .name = "turbulence-intensity",
    .family = N_("Flow"),
    .keys = keys,
    .flags = CONDITION_SETS_TURBULENCE,
    .kernel = kernel,
};
