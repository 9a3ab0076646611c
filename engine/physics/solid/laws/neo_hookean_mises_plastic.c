/* Finite-strain Mises plasticity with F = F_e F_p (Simo 1988):
 *
 *     tau = mu dev(be_bar) + kappa/2 (J^2 - 1) I,     be_bar = J^(-2/3) F C_p^-1 F^T
 *
 * The yield stress bounds the von Mises value of tau. The history is ep and C_p^-1 - I. */
#include "physics/solid/laws/elastic.h"
#include "physics/solid/laws/hardening.h"

/* The tensor with this deviator and a determinant of 1, so that plastic flow keeps the volume. */
static Tensor unimodular(Tensor deviator)
{
    const double J2 = 0.5 * tensor_contract(deviator, deviator);
    const double J3 = tensor_det(deviator);
    double mean = 1.0 + J2;

    /* det = mean^3 - J2 mean + J3; Newton's method comes down to the root from above. */
    for (double step = 1.0; step > 1e-15;) {
        step = (mean * mean * mean - J2 * mean + J3 - 1.0) / (3.0 * mean * mean - J2);
        mean -= step;
    }
    return tensor_add_spherical(deviator, mean);
}

static Tensor stress(const void *constants, const LawPoint *point)
{
    const Hardening *self = constants;
    const double mu = self->elastic.mu;
    const Tensor F = point->deformation;
    const Tensor trial = isochoric_push(F, tensor_add_spherical(tensor_from_six(point->old_state + 1), 1.0));
    const double mu_bar = mu * tensor_trace(trial) / 3.0;
    const double q = mu * von_mises(trial);
    const double growth = point->may_yield ? hardening_return(self, q, mu_bar, point->old_state[0]) : 0.0;
    Tensor deviator = tensor_deviator(trial);

    if (growth != 0.0) {
        deviator = tensor_scale(1.0 - 3.0 * mu_bar * growth / q, deviator);
        point->state[0] += growth;
        tensor_to_six(tensor_add_spherical(isochoric_push(tensor_inverse(F), unimodular(deviator)), -1.0),
                      point->state + 1);
    }
    return tensor_add_spherical(tensor_scale(mu, deviator), kirchhoff_pressure(&self->elastic, F));
}

const Law neo_hookean_mises_plastic_law = {
    .keys = LAW_KEYS("neo-hookean-mises-plastic", N_("Neo-Hookean Mises plastic"), hardening_keys, NULL),
    .flags = LAW_FINITE_STRAIN | LAW_PLASTIC | LAW_UNSYMMETRIC,
    .counterpart = "mises-plastic",
    .constants_size = sizeof(Hardening),
    .read = hardening_read,
    .stress = stress,
};
