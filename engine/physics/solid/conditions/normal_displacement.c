/* u . n = value. Held along its facets' own normals, a curved surface could not slide. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "normal-displacement",
     .label = N_("Normal displacement"),
     .help =
         N_("Prescribed displacement along the outward normal; zero is a roller or frictionless support."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        condition_prescribe(&effects[q], batch->points[q].normal, batch->points[q].value[0].x);
}

const ConditionType solid_normal_displacement_condition = {
    .name = "normal-displacement",
    .family = N_("Supports"),
    .keys = keys,
    .conflicts = NAMES("symmetry"),
    .flags = CONDITION_PRESCRIBES | CONDITION_SMOOTH_NORMAL,
    .glyph = GLYPH_SUPPORT,
    .kernel = kernel,
};
