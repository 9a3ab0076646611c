/* Rubber after Mooney (1940) and Rivlin (1948), with the energy c10 (I1 - 3) + c01 (I2 - 3) in the invariants
 * of b_bar:
 *
 *     tau = 2 dev((c10 + c01 I1) b_bar - c01 b_bar^2) + kappa/2 (J^2 - 1) I
 */
#include "physics/solid/laws/elastic.h"

typedef struct {
    Elastic elastic;
    double c10, c01;
} MooneyRivlin;

static const Key keys[] = {
    POSITIVE_PROPERTY("c10", N_("C10"), N_("Hyperelastic constant of the first strain invariant."),
                      DIMENSION_PRESSURE),
    {.name = "c01",
     .label = N_("C01"),
     .help = N_("Hyperelastic constant of the second strain invariant."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_PRESSURE},
    POSITIVE_PROPERTY("bulk-modulus", N_("Bulk modulus"), N_("Initial bulk modulus, K = 2 / D1."),
                      DIMENSION_PRESSURE),
    {0},
};

static int read_constants(Properties *properties, void *constants)
{
    MooneyRivlin *self = constants;

    self->c10 = property(properties, "c10");
    self->c01 = property(properties, "c01");
    self->elastic =
        (Elastic){.mu = 2.0 * (self->c10 + self->c01), .kappa = property(properties, "bulk-modulus")};
    if (self->elastic.mu <= 0.0)
        properties_refuse(properties, "c01", "%s", _("c10 + c01, half the shear modulus, must be positive"));
    return 0;
}

static Tensor stress(const void *constants, const LawPoint *point)
{
    const MooneyRivlin *self = constants;
    const Tensor b = isochoric_push(point->deformation, tensor_spherical(1.0));
    const Tensor half = tensor_add_scaled(tensor_scale(self->c10 + self->c01 * tensor_trace(b), b),
                                          -self->c01, tensor_product(b, b));

    return tensor_add_spherical(tensor_scale(2.0, tensor_deviator(half)),
                                kirchhoff_pressure(&self->elastic, point->deformation));
}

const Law mooney_rivlin_law = {
    .keys = LAW_KEYS("mooney-rivlin", N_("Mooney-Rivlin"), keys, NULL),
    .flags = LAW_FINITE_STRAIN,
    .counterpart = "linear-elastic",
    .constants_size = sizeof(MooneyRivlin),
    .read = read_constants,
    .stress = stress,
};
