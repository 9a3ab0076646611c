#include "physics/solid/description.h"

#include <math.h>

const char *solid_balance_remainder(const Case *problem)
{
    return section_boolean(case_section_or_defaults(problem, "solid"), "inertia")
               ? _("It is the force that accelerates the body.")
               : _("In equilibrium it is zero.");
}

const char *solid_usual_law(const Case *problem)
{
    const char *kinematics = section_text(case_section_or_defaults(problem, "solid"), "kinematics");

    return g_strcmp0(kinematics, "small-strain") == 0 ? "linear-elastic" : "neo-hookean";
}

double solid_largest_modulus(const Case *problem, Vec3 position)
{
    double modulus = 0.0;

    for (int i = 0; i < case_count(problem, "material"); i++) {
        const Section *material = case_nth(problem, "material", i);
        Vec3 value = {0};

        if (section_has(material, "youngs-modulus") &&
            value_evaluate(section_value(material, "youngs-modulus"), position, 0.0, &value, NULL))
            modulus = fmax(modulus, value.x);
    }
    return modulus;
}
