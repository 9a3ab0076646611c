#include "physics/solid/laws/orthotropy.h"

#include "base/position_text.h"

#define POISSON_KEY(key_name, key_label, key_help)                                        \
    {                                                                                     \
        .name = (key_name), .label = (key_label), .help = (key_help), .type = KEY_NUMBER, \
        .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE                                       \
    }

const Key orthotropy_keys[] = {
    POSITIVE_PROPERTY("youngs-modulus-1", N_("Young's modulus 1"), N_("Along the first axis."),
                      DIMENSION_PRESSURE),
    POSITIVE_PROPERTY("youngs-modulus-2", N_("Young's modulus 2"), N_("Along the second axis."),
                      DIMENSION_PRESSURE),
    POSITIVE_PROPERTY("youngs-modulus-3", N_("Young's modulus 3"), N_("Along the third axis."),
                      DIMENSION_PRESSURE),
    POISSON_KEY("poissons-ratio-12", N_("Poisson's ratio 12"),
                N_("The contraction along axis 2 under a pull along axis 1.")),
    POISSON_KEY("poissons-ratio-13", N_("Poisson's ratio 13"),
                N_("The contraction along axis 3 under a pull along axis 1.")),
    POISSON_KEY("poissons-ratio-23", N_("Poisson's ratio 23"),
                N_("The contraction along axis 3 under a pull along axis 2.")),
    POSITIVE_PROPERTY("shear-modulus-12", N_("Shear modulus 12"), N_("In the plane of axes 1 and 2."),
                      DIMENSION_PRESSURE),
    POSITIVE_PROPERTY("shear-modulus-13", N_("Shear modulus 13"), N_("In the plane of axes 1 and 3."),
                      DIMENSION_PRESSURE),
    POSITIVE_PROPERTY("shear-modulus-23", N_("Shear modulus 23"), N_("In the plane of axes 2 and 3."),
                      DIMENSION_PRESSURE),
    {.name = "axis-1",
     .label = N_("Axis 1"),
     .help = N_("The direction of the first material axis; its length does not matter."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES_IN_SPACE,
     .fallback = "(1, 0, 0)"},
    {.name = "axis-2",
     .label = N_("Axis 2"),
     .help =
         N_("A direction in the plane of axes 1 and 2; by default the one at right angles to axis 1 and z."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES_IN_SPACE},
    {0},
};

static Tensor read_axes(Properties *properties)
{
    const bool second_given = section_has(properties->section, "axis-2");
    const Vec3 first = vec_unit(property_vector(properties, "axis-1"));
    const Vec3 toward = second_given ? property_vector(properties, "axis-2") : vec_cross(vec_axis(2), first);
    const Vec3 normal = vec_cross(first, second_given ? vec_unit(toward) : toward);
    const Vec3 third = vec_unit(normal);
    const Vec3 second = vec_cross(third, first);

    if (vec_norm(first) == 0.0)
        properties_refuse(properties, "axis-1", _("has no direction at %s m"),
                          position_text(properties->position).text);
    if (vec_norm(normal) < 1e-6)
        properties_refuse(properties, "axis-2", _("a direction that is not along axis-1 is needed at %s m"),
                          position_text(properties->position).text);
    return (Tensor){
        {{first.x, first.y, first.z}, {second.x, second.y, second.z}, {third.x, third.y, third.z}}};
}

static Tensor read_compliance(Properties *properties)
{
    const double E[3] = {property(properties, "youngs-modulus-1"), property(properties, "youngs-modulus-2"),
                         property(properties, "youngs-modulus-3")};
    Tensor compliance = {0};

    for (int i = 0; i < 3; i++) {
        compliance.at[i][i] = 1.0 / E[i];
        for (int j = i + 1; j < 3; j++) {
            char key[32];

            g_snprintf(key, sizeof key, "poissons-ratio-%d%d", i + 1, j + 1);

            const double nu = property(properties, key);
            if (!(nu * nu < E[i] / E[j]))
                properties_refuse(properties, key,
                                  _("the constants are not positive definite: its size must be less than "
                                    "sqrt(E%d/E%d) = %s"),
                                  i + 1, j + 1, text_of_number(sqrt(E[i] / E[j])).text);
            compliance.at[i][j] = compliance.at[j][i] = -nu / E[i];
        }
    }
    if (!(tensor_det(compliance) * E[0] * E[1] * E[2] > 1e-12))
        properties_refuse(
            properties, "poissons-ratio-23", "%s",
            _("the constants are not positive definite: the three Poisson's ratios together are "
              "too large, so the material would swell under pressure"));
    return compliance;
}

int orthotropy_read(Properties *properties, void *constants)
{
    Orthotropy *self = constants;

    self->axes = read_axes(properties);
    self->stiffness = tensor_inverse(read_compliance(properties));
    self->shear[0] = property(properties, "shear-modulus-12");
    self->shear[1] = property(properties, "shear-modulus-23");
    self->shear[2] = property(properties, "shear-modulus-13");

    const Tensor *C = &self->stiffness;
    self->elastic.mu = (self->shear[0] + self->shear[1] + self->shear[2]) / 3.0;
    self->elastic.kappa = MAX(MAX(C->at[0][0], C->at[1][1]), MAX(C->at[2][2], 2.0 * self->elastic.mu)) -
                          4.0 / 3.0 * self->elastic.mu;
    return 0;
}

Tensor orthotropy_stress(const Orthotropy *self, Tensor strain)
{
    double local[6];

    tensor_to_six(tensor_push(self->axes, strain), local);

    const Vec3 normal = tensor_apply(self->stiffness, vec3(local[0], local[1], local[2]));
    for (int i = 0; i < 3; i++) {
        local[i] = normal.at[i];
        local[3 + i] *= 2.0 * self->shear[i];
    }
    return tensor_push(tensor_transpose(self->axes), tensor_from_six(local));
}
