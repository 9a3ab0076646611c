/* Newton's law of cooling: k grad T . n = h (ambient - T). */
#include "model/condition.h"

static const Key keys[] = {
    {.name = "heat-transfer-coefficient",
     .label = N_("Heat transfer coefficient"),
     .help = N_("Convective heat transfer coefficient (film coefficient) to the ambient temperature."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_HEAT_TRANSFER_COEFFICIENT,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {.name = "ambient-temperature",
     .label = N_("Ambient temperature"),
     .help = N_("The temperature of the surroundings, for convection."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_TEMPERATURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

static void check(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    if (section_has(section, "heat-transfer-coefficient"))
        problems_require(problems, section, "ambient-temperature", _("heat-transfer-coefficient needs it"));
    if (section_has(section, "ambient-temperature"))
        problems_require(problems, section, "heat-transfer-coefficient", _("ambient-temperature needs it"));
}

static void kernel(const ConditionBatch *batch, ConditionEffect *effects)
{
    for (int q = 0; q < batch->count; q++) {
        const double h = batch->points[q].value[0].x;

        effects[q].load.x = h * batch->points[q].value[1].x;
        effects[q].stiffness.at[0][0] = h;
    }
}

const ConditionType heat_convection_condition = {
    .name = "heat-transfer-coefficient",
    .family = N_("Heat"),
    .keys = keys,
    .conflicts = NAMES("symmetry", "temperature"),
    .flags = CONDITION_LOADS | CONDITION_RESISTS,
    .check = check,
    .kernel = kernel,
};
