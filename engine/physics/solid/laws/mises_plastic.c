/* Small-strain Mises plasticity: sigma = Hooke(epsilon - epsilon_p), with flow along dev(sigma), by the
 * radial return (Simo and Hughes 1998, Computational Inelasticity). */
#include "base/vectorised.h"
#include "physics/solid/laws/elastic.h"
#include "physics/solid/laws/hardening.h"

VECTORISED static Tensor stress(const void *constants, const LawPoint *point)
{
    const Hardening *self = constants;
    const Tensor plastic = tensor_from_six(point->old_state + 1);
    const Tensor trial = hooke(&self->elastic, tensor_add_scaled(point->deformation, -1.0, plastic));
    const double q = von_mises(trial);
    const double growth =
        point->may_yield ? hardening_return(self, q, self->elastic.mu, point->old_state[0]) : 0.0;

    if (growth == 0.0)
        return trial;

    const Tensor flow = tensor_scale(1.5 * growth / q, tensor_deviator(trial));
    point->state[0] += growth;
    tensor_to_six(tensor_add_scaled(plastic, 1.0, flow), point->state + 1);
    return tensor_add_scaled(trial, -2.0 * self->elastic.mu, flow);
}

const Law mises_plastic_law = {
    .keys = LAW_KEYS("mises-plastic", N_("Mises plastic"), hardening_keys, NULL),
    .flags = LAW_PLASTIC,
    .counterpart = "neo-hookean-mises-plastic",
    .constants_size = sizeof(Hardening),
    .read = hardening_read,
    .stress = stress,
};
