/* u = -(value / area) n, relative to the faces. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "flow-rate",
     .label = N_("Flow rate"),
     .help =
         N_("Volumetric flow rate of an inlet, with a uniform normal velocity; in 2-D per metre of depth."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_TIME,
     .dimension = DIMENSION_FLOW_RATE},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        for (int i = 0; i < batch->dimension; i++)
            condition_prescribe(&effects[q], vec_axis(i),
                                -batch->points[q].value[0].x / batch->area * batch->points[q].normal.at[i]);
}

const ConditionType fluid_flow_rate_condition = {
    .name = "flow-rate",
    .family = N_("Flow"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "velocity"),
    .flags = CONDITION_PRESCRIBES | CONDITION_RELATIVE | CONDITION_IS_TOTAL,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
