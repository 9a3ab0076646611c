/* What the physics gives and takes. */
#include "model/contact_sections.h"
#include "physics/heat/keys.h"

static const Quantity results[] = {
    {"temperature", N_("Temperature"), DIMENSION_TEMPERATURE, 1,
     .flags = QUANTITY_HEADLINE | QUANTITY_PICTURED | QUANTITY_SCALE},
    {"heat-flow", N_("Heat flow"), DIMENSION_POWER, 1, .flags = QUANTITY_TOTAL},
    {0},
};

static const char *balance_remainder(G_GNUC_UNUSED const Case *problem)
{
    return _("Heat that leaves counts as positive. What does not add up is made or stored in the body.");
}

const PhysicsKind heat_kind = {
    .section =
        {
            .name = "heat",
            .label = N_("Heat"),
            .help = N_("Thermal analysis: solves for the temperature by heat conduction."),
            .physics = true,
        },
    .provides = NAMES("temperature"),
    .needs = (const FieldNeed[]){{"contact-closure", contacts_may_open}, {0}},
    .results = results,
    .conditions = heat_conditions,
    .declare_keys = heat_declare_keys,
    .offers = NAMES("contact"),
    .balance = {N_("Heat balance"), "heat-flow", balance_remainder},
};
