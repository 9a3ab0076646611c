/* nu_t = C_mu^1/4 sqrt(k) value in the fluid that enters. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "turbulence-length",
     .label = N_("Turbulence length"),
     .help = N_("Turbulent length scale at an inlet; by default that of an eddy viscosity ratio of 10."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .dimension = DIMENSION_LENGTH,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].turbulence_length = batch->points[q].value[0].x;
}

const ConditionType fluid_turbulence_length_condition = {
    .name = "turbulence-length",
    .family = N_("Flow"),
    .keys = keys,
    .flags = CONDITION_SETS_TURBULENCE,
    .kernel = kernel,
};
