/* What the physics gives and takes. */
#include "physics/pore/keys.h"

static const Quantity results[] = {
    {"pore-pressure", N_("Pore pressure"), DIMENSION_PRESSURE, 1,
     .flags = QUANTITY_HEADLINE | QUANTITY_PICTURED | QUANTITY_SCALE},
    {"flow-rate", N_("Flow rate"), DIMENSION_FLOW_RATE, 1, .flags = QUANTITY_TOTAL},
    {0},
};

static const char *balance_remainder(G_GNUC_UNUSED const Case *problem)
{
    return _("It is the rate at which the body loses pore fluid.");
}

const PhysicsKind pore_kind = {
    .section =
        {
            .name = "pore-pressure",
            .label = N_("Pore pressure"),
            .help = N_("Poroelasticity and consolidation: solves for the excess pore pressure in a saturated "
                       "solid."),
            .physics = true,
        },
    .provides = NAMES("pore-pressure"),
    .needs = (const FieldNeed[]){{"dilatation"}, {0}},
    .results = results,
    .conditions = pore_conditions,
    .declare_keys = pore_declare_keys,
    .offers = NAMES("contact"),
    .balance = {N_("Drainage"), "flow-rate", balance_remainder},
};
