#include "base/units.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name, *si_unit, *display_unit, *example;
} dimensions[DIMENSION_COUNT] = {
    [DIMENSION_NONE] = {N_("a plain number"), "", "", "0.3"},
    [DIMENSION_LENGTH] = {N_("a length"), "m", "mm", "5 mm"},
    [DIMENSION_TIME] = {N_("a time"), "s", "s", "10 s"},
    [DIMENSION_TEMPERATURE] = {N_("a temperature"), "K", "degC", "25 degC"},
    [DIMENSION_ANGLE] = {N_("an angle"), "rad", "deg", "30 deg"},
    [DIMENSION_VELOCITY] = {N_("a velocity"), "m/s", "m/s", "2 m/s"},
    [DIMENSION_ACCELERATION] = {N_("an acceleration"), "m/s^2", "m/s^2", "9.81 m/s^2"},
    [DIMENSION_FORCE] = {N_("a force"), "N", "N", "100 N"},
    [DIMENSION_PRESSURE] = {N_("a pressure"), "Pa", "MPa", "190 GPa"},
    [DIMENSION_DENSITY] = {N_("a density"), "kg/m^3", "kg/m^3", "7850 kg/m^3"},
    [DIMENSION_THERMAL_EXPANSION] = {N_("a thermal expansion"), "1/K", "1/K", "12e-6 1/K"},
    [DIMENSION_SPECIFIC_HEAT] = {N_("a specific heat"), "J/(kg K)", "J/(kg K)", "486 J/(kg K)"},
    [DIMENSION_CONDUCTIVITY] = {N_("a conductivity"), "W/(m K)", "W/(m K)", "20 W/(m K)"},
    [DIMENSION_HEAT_FLUX] = {N_("a heat flux"), "W/m^2", "W/m^2", "5 kW/m^2"},
    [DIMENSION_HEAT_TRANSFER_COEFFICIENT] = {N_("a heat transfer coefficient"), "W/(m^2 K)", "W/(m^2 K)",
                                             "90 W/(m^2 K)"},
    [DIMENSION_POWER] = {N_("a power"), "W", "W", "60 W"},
    [DIMENSION_POWER_DENSITY] = {N_("a power per volume"), "W/m^3", "W/m^3", "2 MW/m^3"},
    [DIMENSION_MASS] = {N_("a mass"), "kg", "kg", "2 kg"},
    [DIMENSION_AREA] = {N_("an area"), "m^2", "mm^2", "50 mm^2"},
    [DIMENSION_VOLUME] = {N_("a volume"), "m^3", "mm^3", "500 mm^3"},
    [DIMENSION_ENERGY] = {N_("an energy or moment"), "J", "J", "20 J"},
    [DIMENSION_FORCE_PER_LENGTH] = {N_("a force per length"), "N/m", "N/mm", "10 N/mm"},
    [DIMENSION_VISCOSITY] = {N_("a dynamic viscosity"), "Pa s", "Pa s", "0.001 Pa s"},
    [DIMENSION_RATE] = {N_("a rate"), "1/s", "1/s", "5 1/s"},
    [DIMENSION_FLOW_RATE] = {N_("a flow rate"), "m^3/s", "m^3/s", "0.002 m^3/s"},
    [DIMENSION_FOUNDATION_MODULUS] = {N_("a stiffness per area"), "N/m^3", "N/mm^3", "50 N/mm^3"},
    [DIMENSION_SPECIFIC_ENERGY] = {N_("an energy per mass"), "m^2/s^2", "m^2/s^2", "0.1 m^2/s^2"},
    [DIMENSION_SPECIFIC_POWER] = {N_("a power per mass"), "m^2/s^3", "m^2/s^3", "0.1 m^2/s^3"},
    [DIMENSION_FREQUENCY] = {N_("a frequency"), "Hz", "Hz", "50 Hz"},
};

const char *dimension_si_unit(Dimension dimension)
{
    return dimensions[dimension].si_unit;
}

const char *dimension_display_unit(Dimension dimension)
{
    return dimensions[dimension].display_unit;
}

const char *dimension_name(Dimension dimension)
{
    return _(dimensions[dimension].name);
}

const char *dimension_example(Dimension dimension)
{
    return dimensions[dimension].example;
}
