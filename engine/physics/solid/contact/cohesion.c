#include "physics/solid/contact/cohesion.h"

#include <glib.h>

static double linear_traction(double x)
{
    return fmax(1.0 - 0.5 * x, 0.0);
}

static double linear_work(double x)
{
    return 1.0 - pow(linear_traction(x), 2.0);
}

static double exponential_traction(double x)
{
    return exp(-x);
}

static double exponential_work(double x)
{
    return -expm1(-x);
}

/* Level for the first half of the opening. */
static double trapezoid_traction(double x)
{
    return CLAMP(2.0 - 1.5 * x, 0.0, 1.0);
}

static double trapezoid_work(double x)
{
    return x < 2.0 / 3.0 ? x : 1.0 - pow(trapezoid_traction(x), 2.0) / 3.0;
}

static const Softening softenings[] = {
    {"bilinear", linear_traction, linear_work},
    {"exponential", exponential_traction, exponential_work},
    {"trapezoidal", trapezoid_traction, trapezoid_work},
};

const Softening *softening_find(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(softenings); i++)
        if (g_str_equal(softenings[i].name, name))
            return &softenings[i];
    return NULL;
}

double cohesion_least_penalty(const Cohesion *self)
{
    return 20.0 * pow(MAX(self->strength[0], self->strength[1]), 2.0) / MIN(self->energy[0], self->energy[1]);
}

/* The part of the jump that does damage: all but a closure. */
static Vec3 separation(Vec3 normal, Vec3 jump)
{
    return vec_add_scaled(jump, -fmin(vec_dot(jump, normal), 0.0), normal);
}

/* The state of a place that has opened straight to this jump; its energy is the whole fracture energy.
 * With B the share of shear in the squared separation, G = G_1 + (G_2 - G_1) B^eta (Benzeggagh and Kenane),
 * and the squared strength goes likewise. */
static CohesiveState envelope(const Cohesion *self, Vec3 normal, Vec3 jump)
{
    const double opening = vec_norm(separation(normal, jump));
    const double shear = opening > 0.0 ? vec_norm(vec_cross(jump, normal)) / opening : 0.0;
    const double mix = pow(MIN(shear, 1.0), 2.0 * self->exponent);
    const double strength = hypot(sqrt(1.0 - mix) * self->strength[0], sqrt(mix) * self->strength[1]);
    const double energy = (1.0 - mix) * self->energy[0] + mix * self->energy[1];
    const double onset = strength / self->penalty;
    const double length = energy / strength - 0.5 * onset;

    if (opening <= onset)
        return (CohesiveState){1.0, 0.0, energy};

    const double x = (opening - onset) / length;
    const double share = self->softening->traction(x);
    const double dissipated =
        strength * (0.5 * onset + length * self->softening->work(x) - 0.5 * share * opening);
    return (CohesiveState){share * onset / opening, dissipated / energy, energy};
}

CohesiveState cohesion_advance(const Cohesion *self, CohesiveState old, Vec3 normal, Vec3 jump)
{
    const CohesiveState fresh = envelope(self, normal, jump);
    const double spent = MAX(fresh.spent, old.spent);

    if (!(fresh.secant < old.secant))
        return old;
    return (CohesiveState){fresh.secant, spent, old.energy + (spent - old.spent) * fresh.energy};
}

Vec3 cohesion_traction(const Cohesion *self, CohesiveState state, Vec3 normal, Vec3 jump)
{
    return vec_scale(self->penalty, vec_add_scaled(vec_scale(state.secant, separation(normal, jump)),
                                                   fmin(vec_dot(jump, normal), 0.0), normal));
}

Tensor cohesion_tangent(const Cohesion *self, CohesiveState state, Vec3 normal, Vec3 jump, bool growing)
{
    const Vec3 apart = separation(normal, jump);
    const double step = 1e-6 * vec_norm(apart);
    Tensor tangent = tensor_spherical(state.secant);
    Vec3 slope = {0}; /* of the secant */

    if (vec_dot(jump, normal) < 0.0)
        tangent = tensor_add_scaled(tangent, 1.0 - state.secant, tensor_outer(normal, normal));
    for (int i = 0; growing && i < 3; i++)
        slope.at[i] = (envelope(self, normal, vec_add_scaled(jump, step, vec_axis(i))).secant -
                       envelope(self, normal, vec_add_scaled(jump, -step, vec_axis(i))).secant) /
                      (2.0 * step);
    return tensor_scale(self->penalty, tensor_add_scaled(tangent, 1.0, tensor_outer(apart, slope)));
}
