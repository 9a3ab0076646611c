/* Hooke's law for an isotropic solid: sigma = 2 mu dev(epsilon) + kappa tr(epsilon) I. */
#include "physics/solid/laws/elastic.h"

static Tensor stress(const void *constants, const LawPoint *point)
{
    return hooke(constants, point->deformation);
}

const Law linear_elastic_law = {
    .keys = LAW_KEYS("linear-elastic", N_("Linear elastic"), elastic_keys, NULL),
    .flags = LAW_LINEAR,
    .counterpart = "st-venant-kirchhoff",
    .constants_size = sizeof(Elastic),
    .read = elastic_read,
    .stress = stress,
};
