/* An elastic foundation (Winkler 1867): P N = -k (u . N) N for a number, and -k_i u_i along each axis for a
 * vector. */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "spring-stiffness",
     .label = N_("Elastic foundation"),
     .help = N_("Elastic support (Winkler foundation), as stiffness per unit area: a number acts along the "
                "normal, a vector along the axes."),
     .type = KEY_NUMBER,
     .flags = KEY_OR_VECTOR | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_FOUNDATION_MODULUS,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++) {
        const Vec3 k = batch->points[q].value[0];
        const Vec3 normal = batch->points[q].normal;

        effects[q].stiffness = batch->components[0] == 1 ? tensor_scale(k.x, tensor_outer(normal, normal))
                                                         : (Tensor){{{k.x, 0, 0}, {0, k.y, 0}, {0, 0, k.z}}};
    }
}

const ConditionType solid_spring_stiffness_condition = {
    .name = "spring-stiffness",
    .family = N_("Supports"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "displacement"),
    .flags = CONDITION_RESISTS | CONDITION_SMOOTH_NORMAL,
    .glyph = GLYPH_SPRING,
    .kernel = kernel,
};
