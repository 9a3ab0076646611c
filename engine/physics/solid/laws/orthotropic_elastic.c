/* Hooke's law for an orthotropic solid: sigma = C : epsilon. */
#include "physics/solid/laws/orthotropy.h"

static Tensor stress(const void *constants, const LawPoint *point)
{
    return orthotropy_stress(constants, point->deformation);
}

const Law orthotropic_elastic_law = {
    .keys = LAW_KEYS("orthotropic-elastic", N_("Orthotropic elastic"), orthotropy_keys, NULL),
    .flags = LAW_LINEAR | LAW_ANISOTROPIC,
    .counterpart = "orthotropic-st-venant-kirchhoff",
    .constants_size = sizeof(Orthotropy),
    .read = orthotropy_read,
    .stress = stress,
};
