/* Orthotropic St Venant-Kirchhoff solid: tau = F (C : E) F^T, with the axes in the undeformed body. */
#include "physics/solid/laws/elastic.h"
#include "physics/solid/laws/orthotropy.h"

static Tensor stress(const void *constants, const LawPoint *point)
{
    return tensor_push(point->deformation, orthotropy_stress(constants, green_strain(point->deformation)));
}

const Law orthotropic_st_venant_kirchhoff_law = {
    .keys = LAW_KEYS("orthotropic-st-venant-kirchhoff", N_("Orthotropic St Venant-Kirchhoff"),
                     orthotropy_keys, NULL),
    .flags = LAW_FINITE_STRAIN | LAW_ANISOTROPIC,
    .counterpart = "orthotropic-elastic",
    .constants_size = sizeof(Orthotropy),
    .read = orthotropy_read,
    .stress = stress,
};
