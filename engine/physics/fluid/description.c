#include "physics/fluid/description.h"

#include "physics/fluid/laws/viscosity_law.h"

#include <math.h>

const char *fluid_balance_remainder(G_GNUC_UNUSED const Case *problem)
{
    return _("Fluid that leaves counts as positive. Unless a wall moves, the sum is zero.");
}

const char *fluid_usual_law(G_GNUC_UNUSED const Case *problem)
{
    return "newtonian";
}

/* Zero while the form has it missing or wrong. */
static double uniform_property(const Section *material, const char *key)
{
    const Value *value = section_has(material, key) ? section_value(material, key) : NULL;

    return value && !value_varies_in_space(value) ? value_constant(value).x : 0.0;
}

/* Re = rho U L / mu, with the largest velocity on the boundary and the smallest side of the bounds. */
char *fluid_describe_set_up(const SetUp *set_up)
{
    const Section *material = fluid_material(set_up->problem);
    double speed = 0.0;

    if (!material)
        return NULL;
    for (int i = 0; i < case_count(set_up->problem, "boundary"); i++)
        speed = fmax(speed, set_up->largest(set_up, case_nth(set_up->problem, "boundary", i), "velocity"));

    const double reynolds = uniform_property(material, "density") * speed * set_up->width /
                            uniform_property(material, "viscosity");
    if (!isfinite(reynolds) || reynolds == 0.0)
        return NULL;
    return g_strdup_printf(_("The Reynolds number is %.3g, for %.3g m/s across the model’s %s."), reynolds,
                           speed, set_up->width_text);
}
