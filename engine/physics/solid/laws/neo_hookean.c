/* Neo-Hookean solid: tau = mu dev(b_bar) + kappa/2 (J^2 - 1) I. */
#include "physics/solid/laws/elastic.h"

static Tensor stress(const void *constants, const LawPoint *point)
{
    const Elastic *elastic = constants;
    const Tensor b_bar = isochoric_push(point->deformation, tensor_spherical(1.0));

    return tensor_add_spherical(tensor_scale(elastic->mu, tensor_deviator(b_bar)),
                                kirchhoff_pressure(elastic, point->deformation));
}

const Law neo_hookean_law = {
    .keys = LAW_KEYS("neo-hookean", N_("Neo-Hookean"), elastic_keys, NULL),
    .flags = LAW_FINITE_STRAIN,
    .counterpart = "linear-elastic",
    .constants_size = sizeof(Elastic),
    .read = elastic_read,
    .stress = stress,
};
