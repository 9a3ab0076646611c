/* Linear elasticity with three planes of symmetry. */
#pragma once

#include "physics/solid/laws/law.h"

typedef struct {
    Elastic elastic;  /* an isotropic stand-in, for stabilisation */
    Tensor axes;      /* row i is material axis i */
    Tensor stiffness; /* normal stresses from normal strains */
    double shear[3];  /* G12, G23, G13 */
} Orthotropy;

extern const Key orthotropy_keys[];
int orthotropy_read(Properties *properties, void *constants);
Tensor orthotropy_stress(const Orthotropy *self, Tensor strain);
