/* u = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "velocity",
     .label = N_("Velocity"),
     .help = N_("Prescribed velocity: a velocity inlet, or a moving wall."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_VELOCITY},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        for (int i = 0; i < batch->dimension; i++)
            condition_prescribe(&effects[q], vec_axis(i), batch->points[q].value[0].at[i]);
}

const ConditionType fluid_velocity_condition = {
    .name = "velocity",
    .family = N_("Flow"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES,
    .glyph = GLYPH_ARROW,
    .kernel = kernel,
};
