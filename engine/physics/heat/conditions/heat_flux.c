/* k grad T . n = value. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "heat-flux",
     .label = N_("Heat flux"),
     .help = N_("Heat flux into the body; a face with no thermal condition is adiabatic."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_HEAT_FLUX},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].load.x = batch->points[q].value[0].x;
}

const ConditionType heat_heat_flux_condition = {
    .name = "heat-flux",
    .family = N_("Heat"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "temperature"),
    .flags = CONDITION_LOADS,
    .kernel = kernel,
};
