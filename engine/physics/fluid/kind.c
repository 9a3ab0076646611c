/* What the physics gives and takes. */
#include "physics/fluid/description.h"
#include "physics/fluid/keys.h"

static const Quantity results[] = {
    {"velocity", N_("Velocity"), DIMENSION_VELOCITY, 3, axis_names,
     .flags = QUANTITY_HEADLINE | QUANTITY_PICTURED | QUANTITY_FLOW | QUANTITY_SCALE},
    {"pressure", N_("Pressure"), DIMENSION_PRESSURE, 1, .flags = QUANTITY_PICTURED | QUANTITY_SCALE},
    {"vorticity", N_("Vorticity"), DIMENSION_RATE, 3, axis_names, .flags = QUANTITY_SCALE},
    {"wall-shear", N_("Wall shear stress"), DIMENSION_PRESSURE, 3, axis_names},
    {"y-plus", N_("Wall distance y+"), DIMENSION_NONE, 1},
    {"turbulent-energy", N_("Turbulent energy"), DIMENSION_SPECIFIC_ENERGY, 1},
    {"specific-dissipation", N_("Specific dissipation"), DIMENSION_RATE, 1},
    {"dissipation", N_("Dissipation"), DIMENSION_SPECIFIC_POWER, 1},
    {"eddy-viscosity", N_("Eddy viscosity"), DIMENSION_VISCOSITY, 1},
    {"mesh-displacement", N_("Mesh displacement"), DIMENSION_LENGTH, 3, axis_names,
     .flags = QUANTITY_MOTION | QUANTITY_MINOR},
    {"force", N_("Force"), DIMENSION_FORCE, 3, axis_names, .flags = QUANTITY_TOTAL},
    {"pressure-force", N_("Pressure force"), DIMENSION_FORCE, 3, axis_names,
     .flags = QUANTITY_TOTAL | QUANTITY_MINOR, .compared_with = "force"},
    {"viscous-force", N_("Viscous force"), DIMENSION_FORCE, 3, axis_names,
     .flags = QUANTITY_TOTAL | QUANTITY_MINOR, .compared_with = "force"},
    {"flow-rate", N_("Flow rate"), DIMENSION_FLOW_RATE, 1, .flags = QUANTITY_TOTAL},
    {0},
};

const PhysicsKind fluid_kind = {
    .section =
        {
            .name = "fluid",
            .label = N_("Fluid"),
            .help = N_("Fluid flow (CFD): solves the incompressible Navier-Stokes equations for velocity and "
                       "pressure."),
            .physics = true,
            .medium = MEDIUM_FLUID,
        },
    .provides = NAMES("fluid-traction"),
    .needs = (const FieldNeed[]){{"displacement"}, {0}},
    .results = results,
    .conditions = fluid_conditions,
    .declare_keys = fluid_declare_keys,
    .balance = {N_("Flow balance"), "flow-rate", fluid_balance_remainder},
    .usual_law = fluid_usual_law,
    .describe_set_up = fluid_describe_set_up,
};
