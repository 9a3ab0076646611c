/* The points of the faces move by the value from their first positions. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "mesh-displacement",
     .label = N_("Mesh displacement"),
     .help =
         N_("Moving mesh (ALE): the displacement of the faces from x, y, z. A wall carries the fluid along."),
     .type = KEY_VECTOR,
     .flags = KEY_RARE | KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++)
        effects[q].mesh_displacement = batch->points[q].value[0];
}

const ConditionType fluid_mesh_displacement_condition = {
    .name = "mesh-displacement",
    .family = N_("Flow"),
    .keys = keys,
    .flags = CONDITION_MOVES_MESH,
    .kernel = kernel,
};
