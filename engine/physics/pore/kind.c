/* What the physics gives and takes. */
#include "physics/pore/keys.h"

static const Quantity results[] = {
    {"pore-pressure", N_("Pore pressure"), DIMENSION_PRESSURE, 1},
    {"flow-rate", N_("Flow rate"), DIMENSION_FLOW_RATE, 1},
    {0},
};

const PhysicsKind pore_kind = {
    .section =
        {
            .name = "pore-pressure",
            .label = N_("Pore pressure"),
            .help = N_("Solves for the excess pressure of a fluid that fills the solid's pores."),
            .physics = true,
        },
    .provides = NAMES("pore-pressure"),
    .needs = (const FieldNeed[]){{"dilatation"}, {0}},
    .results = results,
    .conditions = pore_conditions,
    .declare_keys = pore_declare_keys,
};
