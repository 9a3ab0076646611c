#include "post/charts/shown_units.h"

#include <glib/gi18n-lib.h>

/* The usual unit comes first, then smaller ones for small values, then those that are only chosen by hand. */
static const ShownUnit pressures[] = {{"MPa", 1e6}, {"kPa", 1e3},         {"Pa", 1}, {"GPa", 1e9},
                                      {"bar", 1e5}, {"psi", 6894.757293}, {NULL}};
static const ShownUnit lengths[] = {{"mm", 1e-3}, {"µm", 1e-6},   {"nm", 1e-9},
                                    {"m", 1},     {"in", 0.0254}, {NULL}};
static const ShownUnit temperatures[] = {
    {"°C", 1, 273.15}, {"K", 1}, {"°F", 5.0 / 9, 459.67 * 5 / 9}, {NULL}};
static const ShownUnit forces[] = {{"kN", 1e3}, {"N", 1}, {"mN", 1e-3}, {NULL}};
static const ShownUnit powers[] = {{"kW", 1e3}, {"W", 1}, {"mW", 1e-3}, {NULL}};
static const ShownUnit velocities[] = {{"m/s", 1}, {"mm/s", 1e-3}, {NULL}};
static const ShownUnit flow_rates[] = {{"m³/s", 1}, {"l/s", 1e-3}, {NULL}};
static const ShownUnit rates[] = {{"1/s", 1}, {NULL}};
static const ShownUnit viscosities[] = {{"Pa s", 1}, {"mPa s", 1e-3}, {NULL}};
static const ShownUnit energies[] = {{"m²/s²", 1}, {NULL}};
static const ShownUnit dissipations[] = {{"m²/s³", 1}, {NULL}};
static const ShownUnit frequencies[] = {{"Hz", 1}, {NULL}};
static const ShownUnit areas[] = {{"m²", 1}, {"mm²", 1e-6}, {NULL}};
static const ShownUnit works[] = {{"J", 1}, {"mJ", 1e-3}, {NULL}};
static const ShownUnit unknown[] = {{"", 1}, {NULL}};

typedef struct {
    const char *name, *label;
    const ShownUnit *units;
} Known;

static const Known known_quantities[] = {
    {"displacement", N_("Displacement"), lengths},
    {"stress", N_("Stress"), pressures},
    {"stress-error", N_("Estimated stress error"), pressures},
    {"von-mises", N_("Von Mises stress"), pressures},
    {"temperature", N_("Temperature"), temperatures},
    {"plastic-strain", N_("Plastic strain"), unknown},
    {"pore-pressure", N_("Pore pressure"), pressures},
    {"contact-pressure", N_("Contact pressure"), pressures},
    {"contact-state", N_("Contact state (0 open, 1 stick, 2 slip)"), unknown},
    {"contact-force", N_("Contact force"), forces},
    {"contact-area", N_("Contact area"), areas},
    {"gap", N_("Gap"), lengths},
    {"slip", N_("Slip"), lengths},
    {"penetration", N_("Largest penetration"), lengths},
    {"damage", N_("Damage"), unknown},
    {"opening", N_("Crack opening"), lengths},
    {"crack-area", N_("Crack area"), areas},
    {"dissipated-energy", N_("Dissipated energy"), works},
    {"pressure", N_("Pressure"), pressures},
    {"velocity", N_("Velocity"), velocities},
    {"force", N_("Force"), forces},
    {"pressure-force", N_("Pressure force"), forces},
    {"viscous-force", N_("Viscous force"), forces},
    {"vorticity", N_("Vorticity"), rates},
    {"wall-shear", N_("Wall shear stress"), pressures},
    {"turbulent-energy", N_("Turbulent energy"), energies},
    {"specific-dissipation", N_("Specific dissipation"), rates},
    {"dissipation", N_("Dissipation"), dissipations},
    {"eddy-viscosity", N_("Eddy viscosity"), viscosities},
    {"mesh-displacement", N_("Mesh displacement"), lengths},
    {"heat-flow", N_("Heat flow"), powers},
    {"flow-rate", N_("Flow rate"), flow_rates},
    {"frequency", N_("Frequency"), frequencies},
    {"buckling-factor", N_("Buckling factor"), unknown},
    {"mode", N_("Mode"), unknown},
    {"buckling-mode", N_("Buckling mode"), unknown},
};

/* "stress-xx" is a stress, and "frequency-2" a frequency. */
static const Known *find_known(const char *name)
{
    for (size_t index = 0; index < G_N_ELEMENTS(known_quantities); index++) {
        const Known *known = &known_quantities[index];
        if (!g_str_has_prefix(name, known->name))
            continue;
        const char *rest = name + strlen(known->name);
        if (strspn(rest, "-xyz0123456789") == strlen(rest))
            return known;
    }
    return NULL;
}

const ShownUnit *quantity_units(const char *name)
{
    const Known *known = find_known(name);
    return known != NULL ? known->units : unknown;
}

const ShownUnit *quantity_unit(const char *name, int choice, double magnitude)
{
    const ShownUnit *unit = quantity_units(name);
    if (choice != UNIT_AUTOMATIC)
        return unit + choice;
    while (magnitude > 0 && magnitude < 0.1 * unit->scale && unit[1].name != NULL &&
           unit[1].scale < unit->scale)
        unit++;
    return unit;
}

const ShownUnit *length_unit(double magnitude)
{
    static const ShownUnit metres = {"m", 1};
    return magnitude >= 2 ? &metres : quantity_unit("displacement", UNIT_AUTOMATIC, magnitude);
}

double shown_number(const ShownUnit *unit, double si)
{
    return (si - unit->offset) / unit->scale;
}

char *shown_text(const ShownUnit *unit, double si)
{
    return g_strchomp(g_strdup_printf("%.5g %s", shown_number(unit, si), unit->name));
}

char *quantity_name_label(const char *name)
{
    const Known *known = find_known(name);
    if (known == NULL)
        return g_utf8_make_valid(name, -1);
    g_autofree char *component = g_strdelimit(g_strdup(name + strlen(known->name)), "-", ' ');
    return g_strconcat(_(known->label), component, NULL);
}

const char *column_quantity(const char *column)
{
    const char *dot = strrchr(column, '.');
    return dot != NULL ? dot + 1 : "";
}

char *label_with_unit(const char *name, const char *unit)
{
    return *unit != '\0' ? g_strdup_printf("%s (%s)", name, unit) : g_strdup(name);
}
