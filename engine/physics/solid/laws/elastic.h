/* Isotropic elasticity, which most laws build on. */
#pragma once

#include "physics/solid/laws/law.h"

#define ELASTIC_KEYS                                                                                        \
    POSITIVE_PROPERTY("youngs-modulus", N_("Young's modulus"), N_("Modulus of elasticity, E."),             \
                      DIMENSION_PRESSURE),                                                                  \
    {                                                                                                       \
        .name = "poissons-ratio", .label = N_("Poisson's ratio"),                                           \
        .help = N_("Ratio of lateral contraction to axial strain; near 0.5 the material is nearly "         \
                   "incompressible."),                                                                      \
        .type = KEY_NUMBER, .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE, .minimum = {BOUND_EXCLUDED, -1.0}, \
        .maximum = {BOUND_EXCLUDED, 0.5},                                                                   \
    }

/* For a law that has the elastic pair alone. */
extern const Key elastic_keys[];
int elastic_read(Properties *properties, void *constants);

/* 2 mu dev(strain) + kappa tr(strain) I */
static inline Tensor hooke(const Elastic *elastic, Tensor strain)
{
    return tensor_add_spherical(tensor_scale(2.0 * elastic->mu, strain),
                                (elastic->kappa - 2.0 / 3.0 * elastic->mu) * tensor_trace(strain));
}

/* (F^T F - I) / 2 */
static inline Tensor green_strain(Tensor F)
{
    return tensor_scale(0.5, tensor_add_spherical(tensor_product(tensor_transpose(F), F), -1.0));
}

/* J^(-2/3) F A F^T; with A = I, the left Cauchy-Green tensor less its change of volume. */
static inline Tensor isochoric_push(Tensor F, Tensor A)
{
    const double J = tensor_det(F);

    return tensor_scale(1.0 / cbrt(J * J), tensor_push(F, A));
}

/* The spherical part of a rubber's Kirchhoff stress: kappa/2 (J^2 - 1). */
static inline double kirchhoff_pressure(const Elastic *elastic, Tensor F)
{
    const double J = tensor_det(F);

    return 0.5 * elastic->kappa * (J * J - 1.0);
}
