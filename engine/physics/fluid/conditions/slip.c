/* u . n = 0, relative to the faces, with no shear. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "slip",
     .label = N_("Slip"),
     .help = N_("Free-slip wall: no flow through it, and no shear stress."),
     .type = KEY_BOOLEAN,
     .fallback = "false"},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], batch->points[q].normal, 0.0);
}

const ConditionType fluid_slip_condition = {
    .name = "slip",
    .family = N_("Flow"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "velocity", "flow-rate", "pressure"),
    .flags = CONDITION_PRESCRIBES | CONDITION_RELATIVE,
    .kernel = kernel,
};
