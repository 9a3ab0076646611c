/* What the physics gives and takes. */
#include "physics/solid/description.h"
#include "physics/solid/keys.h"

static const Quantity results[] = {
    {"displacement", N_("Displacement"), DIMENSION_LENGTH, 3, axis_names,
     .flags = QUANTITY_PICTURED | QUANTITY_MOTION | QUANTITY_PEAK | QUANTITY_SCALE},
    {"stress", N_("Stress"), DIMENSION_PRESSURE, 6, NAMES("xx", "yy", "zz", "xy", "yz", "xz"),
     .flags = QUANTITY_MAY_BE_SINGULAR},
    {"von-mises", N_("Von Mises stress"), DIMENSION_PRESSURE, 1,
     .flags =
         QUANTITY_HEADLINE | QUANTITY_PICTURED | QUANTITY_PEAK | QUANTITY_SCALE | QUANTITY_MAY_BE_SINGULAR,
     .compared_with = "stress"},
    {"plastic-strain", N_("Plastic strain"), DIMENSION_NONE, 1,
     .flags = QUANTITY_PICTURED | QUANTITY_MAY_BE_SINGULAR},
    {"stress-error", N_("Estimated stress error"), DIMENSION_PRESSURE, 1,
     .flags = QUANTITY_PICTURED | QUANTITY_ERROR_ESTIMATE},
    {"force", N_("Force"), DIMENSION_FORCE, 3, axis_names, .flags = QUANTITY_TOTAL},
    {"contact-pressure", N_("Contact pressure"), DIMENSION_PRESSURE, 1, .flags = QUANTITY_PICTURED},
    {"gap", N_("Gap"), DIMENSION_LENGTH, 1},
    {"contact-state", N_("Contact state (0 open, 1 stick, 2 slip)"), DIMENSION_NONE, 1},
    {"slip", N_("Slip"), DIMENSION_LENGTH, 1},
    {"damage", N_("Damage"), DIMENSION_NONE, 1},
    {"opening", N_("Crack opening"), DIMENSION_LENGTH, 1},
    {"contact-force", N_("Contact force"), DIMENSION_FORCE, 3, axis_names,
     .flags = QUANTITY_TOTAL | QUANTITY_MINOR, .compared_with = "force"},
    {"contact-area", N_("Contact area"), DIMENSION_AREA, 1, .flags = QUANTITY_TOTAL},
    {"penetration", N_("Largest penetration"), DIMENSION_LENGTH, 1},
    {"crack-area", N_("Crack area"), DIMENSION_AREA, 1, .flags = QUANTITY_TOTAL},
    {"dissipated-energy", N_("Dissipated energy"), DIMENSION_ENERGY, 1, .flags = QUANTITY_TOTAL},
    {0},
};

const PhysicsKind solid_kind = {
    .section =
        {
            .name = "solid",
            .label = N_("Solid"),
            .help = N_("Structural analysis: solves for the displacement and stress of a solid."),
            .physics = true,
        },
    .provides = NAMES("displacement", "dilatation", "contact-closure"),
    .needs = (const FieldNeed[]){{"temperature"}, {"pore-pressure"}, {"fluid-traction"}, {0}},
    .analyses = NAMES("modal", "buckling"),
    .results = results,
    .conditions = solid_conditions,
    .declare_keys = solid_declare_keys,
    .offers = NAMES("contact", "cohesive", "modes"),
    .balance = {N_("Reactions against loads"), "force", solid_balance_remainder, .has_reactions = true},
    .usual_law = solid_usual_law,
    .largest_modulus = solid_largest_modulus,
};
