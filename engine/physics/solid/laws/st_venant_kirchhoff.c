/* St Venant-Kirchhoff solid, for large rotations with small strains: tau = F S F^T, where S is Hooke's
 * stress of the Green strain. */
#include "physics/solid/laws/elastic.h"

static Tensor stress(const void *constants, const LawPoint *point)
{
    return tensor_push(point->deformation, hooke(constants, green_strain(point->deformation)));
}

const Law st_venant_kirchhoff_law = {
    .keys = LAW_KEYS("st-venant-kirchhoff", N_("St Venant-Kirchhoff"), elastic_keys, NULL),
    .flags = LAW_FINITE_STRAIN,
    .counterpart = "linear-elastic",
    .constants_size = sizeof(Elastic),
    .read = elastic_read,
    .stress = stress,
};
