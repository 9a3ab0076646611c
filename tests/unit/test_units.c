/* Expected sizes follow from the definitions of the inch, the pound, standard gravity and the Btu. */
#include "support.h"

#include "base/units.h"

#include <locale.h>

#define INCH 0.0254
#define POUND 0.45359237
#define POUND_FORCE (POUND * 9.80665)

static void assert_size(const char *text, Dimension dimension, double scale)
{
    g_autoptr(GError) error = NULL;
    Unit unit;
    unit_parse(text, dimension, text, &unit, &error);
    g_assert_no_error(error);
    /* The database gives some customary units to seven digits. */
    if (fabs(unit.scale / scale - 1.0) > 2e-7 || unit.offset != 0.0)
        g_error("%s: got %.12g + %g, expected %.12g", text, unit.scale, unit.offset, scale);
}

static void test_spellings(void)
{
    static const struct {
        Dimension dimension;
        double scale;
        const char *spellings;
    } units[] = {
        {DIMENSION_PRESSURE, 1e6, "MPa|Mpa|mpa|MPA|N/mm^2|N/mm²|N/mm2|N mm-2|N/mm**2|N·mm⁻²|megapascal"},
        {DIMENSION_PRESSURE, 1.0, "pa|PA|N/m^2|kg/(m s^2)|kg/m/s/s"},
        {DIMENSION_PRESSURE, 1e-3, "mPa"},
        {DIMENSION_PRESSURE, 1e9, "GPa|gpa|Gpa|kN/mm2"},
        {DIMENSION_PRESSURE, POUND_FORCE / (INCH * INCH), "psi|PSI|lbf/in^2|lb/in2"},
        {DIMENSION_PRESSURE, 1e6 * POUND_FORCE / (INCH * INCH), "Msi"},
        {DIMENSION_LENGTH, 1e-6, "um|µm|μm|micron"},
        {DIMENSION_LENGTH, 1e-3, "mm|MM|millimetre"},
        {DIMENSION_LENGTH, INCH, "in|inch|inches"},
        {DIMENSION_FORCE, 1e3, "kN|KN|kn"},
        {DIMENSION_FORCE, POUND_FORCE, "lbf|lb|lbs"},
        {DIMENSION_CONDUCTIVITY, 1.0,
         "W/mK|W/m K|W/m/K|W/m.K|W/m-K|W/(m·K)|W/m°C|W/(m degC)|W/mC|Wm-1K-1|w/mk"},
        {DIMENSION_CONDUCTIVITY, 1055.05585262 * 1.8 / (3600 * 12 * INCH), "Btu/(h ft degF)|BTU/hr-ft-°F"},
        {DIMENSION_HEAT_TRANSFER_COEFFICIENT, 1.0, "W/m2K|W/m²K|W/m^2 K|W/(m^2*K)|W m^-2 K^(-1)"},
        {DIMENSION_SPECIFIC_HEAT, 1.0, "J/kgK|J/kg K|J/kg°C|J/(kg C)"},
        {DIMENSION_SPECIFIC_HEAT, 1e3, "kJ/kgK|J/gK"},
        {DIMENSION_THERMAL_EXPANSION, 1.0, "/K|K^-1|K⁻¹|1/°C|1/degC|m/mK"},
        {DIMENSION_THERMAL_EXPANSION, 1.8, "1/°F"},
        {DIMENSION_THERMAL_EXPANSION, 1e-6, "um/mK|µm/(m K)|ppm/K|1e-6/K|10^-6/K"},
        {DIMENSION_DENSITY, 1e3, "g/cm^3|g/cm³|t/m3|kg/L"},
        {DIMENSION_DENSITY, POUND / (INCH * INCH * INCH), "lb/in^3"},
        {DIMENSION_ANGLE, G_PI / 180.0, "deg|°|degree|degrees"},
        {DIMENSION_ACCELERATION, 1.0, "m/s2|ms^-2|m/s/s"},
        {DIMENSION_ACCELERATION, 9.80665, "g"},
        {DIMENSION_TIME, 3600.0, "h|hr|hours"},
        {DIMENSION_VISCOSITY, 1e-3, "cP|mPa s|mPas|mPa.s"},
        {DIMENSION_ENERGY, 1.0, "Nm|N m|N-m"},
        {DIMENSION_NONE, 0.01, "%"},
        {DIMENSION_VELOCITY, 63360 * INCH / 3600, "mph|MPH|mi/h|miles/hour"},
        {DIMENSION_VELOCITY, 1 / 3.6, "kph|km/h|kmh|kilometres/hr"},
        {DIMENSION_VELOCITY, 12 * INCH, "fps|ft/s|ft/sec"},
        {DIMENSION_FLOW_RATE, 231 * INCH * INCH * INCH / 60, "gpm|gal/min|gallons/minute"},
        {DIMENSION_FLOW_RATE, 1728 * INCH * INCH * INCH / 60, "cfm|CFM"},
        {DIMENSION_FLOW_RATE, 1e-3 / 60, "lpm|l/min|L/min|mL/ms s/min"},
        {DIMENSION_FORCE, POUND_FORCE / 16, "oz|ozf"},
        {DIMENSION_FORCE, 1000 * POUND_FORCE, "kip|kips|klbf"},
        {DIMENSION_FORCE, 9806.65, "tf"},
        {DIMENSION_MASS, POUND / 16, "oz"},
        {DIMENSION_PRESSURE, POUND_FORCE / (INCH * INCH), "psig"},
        {DIMENSION_PRESSURE, 1e5, "bar|barg|daN/cm2"},
        {DIMENSION_PRESSURE, 100, "mbar|hPa"},
        {DIMENSION_PRESSURE, 9.80665, "mmH2O|mm H2O"},
        {DIMENSION_TIME, 1e-3, "ms|msec|milliseconds"},
        {DIMENSION_SPECIFIC_HEAT, 1055.05585262 * 1.8 / POUND, "Btu/lb-R"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        g_auto(GStrv) spellings = g_strsplit(units[i].spellings, "|", -1);
        for (GStrv spelling = spellings; *spelling; spelling++)
            assert_size(*spelling, units[i].dimension, units[i].scale);
    }
}

static void test_temperatures(void)
{
    static const struct {
        const char *text;
        double boiling_point;
    } scales[] = {{"K", 373.15},    {"k", 373.15},      {"degC", 100.0}, {"°C", 100.0},  {"C", 100.0},
                  {"deg C", 100.0}, {"Celsius", 100.0}, {"℃", 100.0},    {"° C", 100.0}, {"degF", 212.0},
                  {"°F", 212.0},    {"F", 212.0},       {"°R", 671.67},  {"°K", 373.15}, {"(degC)", 100.0}};
    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++) {
        Unit unit;
        g_assert_true(unit_parse(scales[i].text, DIMENSION_TEMPERATURE, "", &unit, NULL));
        support_assert_close(unit.scale * scales[i].boiling_point + unit.offset, 373.15, scales[i].text);
    }
}

static void test_refusals(void)
{
    static const struct {
        const char *text;
        Dimension dimension;
        const char *message;
    } cases[] = {
        {"kg", DIMENSION_PRESSURE, "is a mass; a pressure such as \"190 GPa\" is expected"},
        {"kg", DIMENSION_FORCE, "is a mass"},
        {"1/m", DIMENSION_LENGTH, "wrong unit"},
        {"N/mm", DIMENSION_PRESSURE, "is a force per length"},
        {"kg/mm2", DIMENSION_DENSITY, "wrong unit"},
        {"mW/m2K", DIMENSION_CONDUCTIVITY, "is a heat transfer coefficient"},
        {"deg", DIMENSION_NONE, "is an angle"},
        {"deg", DIMENSION_TEMPERATURE, "is an angle"},
        {"%", DIMENSION_ANGLE, "is a plain number"},
        {"ton/mm^3", DIMENSION_DENSITY, "a ton has three sizes"},
        {"psia", DIMENSION_PRESSURE, "gauge pressures"},
        {"scfm", DIMENSION_FLOW_RATE, "standard conditions"},
        {"fpm", DIMENSION_LENGTH, "is a velocity"},
        {"mpm", DIMENSION_LENGTH, "not a known unit"},
        {"mpa s", DIMENSION_VISCOSITY, "is expected"},
        {"000 N", DIMENSION_FORCE, "not a known unit"},
        {"m^", DIMENSION_LENGTH, "not a known unit"},
        {"(m", DIMENSION_LENGTH, "not a known unit"},
        {"dBm", DIMENSION_POWER, "is expected"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        Unit unit;
        if (unit_parse(cases[i].text, cases[i].dimension, cases[i].text, &unit, &error))
            g_error("%s was accepted", cases[i].text);
        support_assert_contains(error->message, cases[i].message);
    }
}

static void test_any_dimension(void)
{
    static const struct {
        const char *text;
        double one;
    } cases[] = {{"mm", 1e-3}, {"W/mK", 1.0},    {"C", 274.15},         {"pa", 1.0},
                 {"kNm", 1e3}, {"lbm", POUND},   {"gram", 1e-3},        {"g/cm3", 1e3},
                 {"ms", 1e-3}, {"mm/s", 1e-3},   {"mPa s", 1e-3},       {"mm^4", 1e-12},
                 {"kHz", 1e3}, {"kph", 1 / 3.6}, {"degrees C", 274.15}, {"cycles/s", 1.0},
                 {"mA", 1e-3}, {"kohm", 1e3},    {"rpm", G_PI / 30},    {"cSt", 1e-6},
                 {"Hz", 1.0},  {"Mpa", 1e6},     {"degC/min", 1 / 60.0}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Unit unit;
        g_assert_true(unit_parse_any(cases[i].text, &unit, NULL));
        support_assert_close(unit.scale + unit.offset, cases[i].one, cases[i].text);
    }

    Unit unit;
    static const char *const refused[] = {"lb", "oz", "cps", "ph", "mpg", "mt", "gr", "e5", "lux"};
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++)
        if (unit_parse_any(refused[i], &unit, NULL))
            g_error("%s was accepted", refused[i]);
    g_assert_false(unit_parse_any("ms^-1", &unit, NULL));
}

static void test_every_dimension_reads_its_own_units(void)
{
    for (Dimension dimension = 0; dimension < DIMENSION_COUNT; dimension++) {
        g_autofree char *bracketed = g_strdup_printf("(%s)", dimension_si_unit(dimension));
        Unit unit;
        g_assert_true(unit_parse(dimension_display_unit(dimension), dimension, "", &unit, NULL));
        if (dimension != DIMENSION_NONE)
            assert_size(bracketed, dimension, 1.0);
    }
}

/* In a process of its own, so that the database is loaded under the German locale. */
static void test_german_locale(void)
{
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        return;
    }
    g_autofree char *folder = g_path_get_dirname(g_getenv("FLEXURE_GERMAN_LOCALE"));
    g_setenv("LOCPATH", folder, TRUE);
    g_assert_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
    assert_size("in", DIMENSION_LENGTH, INCH);
    assert_size("cP", DIMENSION_VISCOSITY, 1e-3);

    g_autoptr(Case) loaded = support_case("[parameters]\na = 2.5 in\nb = 1.5*a + 0.25\n", NULL);
    support_assert_close(case_parameter_value(loaded, 1), 1.5 * 2.5 * INCH + 0.25, "b");
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/units/spellings", test_spellings);
    g_test_add_func("/units/temperatures", test_temperatures);
    g_test_add_func("/units/refusals", test_refusals);
    g_test_add_func("/units/any-dimension", test_any_dimension);
    g_test_add_func("/units/own-units", test_every_dimension_reads_its_own_units);
    g_test_add_func("/units/german-locale", test_german_locale);
    return g_test_run();
}
