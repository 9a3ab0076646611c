/* mu = value. */
#include "physics/fluid/laws/viscosity_law.h"

static const Key keys[] = {
    {.name = "viscosity",
     .label = N_("Viscosity"),
     .help = N_("The dynamic viscosity of a fluid."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_VISCOSITY,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static double viscosity(const double *values, G_GNUC_UNUSED double shear_rate)
{
    return values[0];
}

const ViscosityLaw newtonian_law = {
    .keys =
        {
            .section = "material",
            .title = N_("Flow"),
            .keys = keys,
            .physics = "fluid",
            .selector = "law",
            .variant = "newtonian",
        },
    .constant = true,
    .viscosity = viscosity,
};
