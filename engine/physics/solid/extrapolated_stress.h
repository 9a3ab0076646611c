/* Newton's method with the stress as an unknown of its own, at finite strain.
 *
 * A correction that turns a part by theta also stretches it by theta^2 / 2. In a slender or nearly
 * incompressible body the stress of that stretch dwarfs the true one, and spoils the next tangent. The stress
 * that the last tangent extrapolated is in balance with the loads, so the tangent's turning terms take it
 * instead. The residual is untouched, and the two stresses meet at the solution. */
#pragma once

#include "physics/solid/response.h"

/* Of one point, when its tangent was made. P = F S + pressure cof F, as in Response. */
typedef struct {
    Tensor H, S, extrapolated_S;
    double pressure, extrapolated_pressure;
    bool settled; /* what is extrapolated is the stress of the last step, which the next tangent takes as it
                     is */
} ExtrapolatedStress;

/* Replaces the group's tangents and extrapolated stresses with those at its present H. With afresh it is the
 * plain tangent.
 */
void extrapolated_stress_tangent(const Group *group, bool afresh, ExtrapolatedStress *extrapolated,
                                 TangentColumn *tangents);

/* After a step, with its Cauchy stress. The next one starts from a guess, which no tangent has extrapolated.
 */
void extrapolated_stress_settle(ExtrapolatedStress *extrapolated_stress, Tensor H, Tensor stress,
                                Idealisation idealisation);
