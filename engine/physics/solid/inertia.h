/* Time integration of the material points' motion. Over a step, acceleration plus damping is
 * factor x displacement + bias. */
#pragma once

#include "model/equation.h"

typedef struct {
    Vec3 displacement, velocity, acceleration;
    Vec3 memory[2]; /* the scheme's own */
} PointMotion;

typedef enum {
    INERTIA_EULER,
    INERTIA_BDF2,
    INERTIA_GENERALISED_ALPHA,
} InertiaScheme;

typedef struct {
    InertiaScheme scheme;
    double damping; /* 1/s */
    int count;
    const double *density;
    PointMotion *motion; /* at the start of the step */
    double last_length;

    double factor;      /* 1/s^2 */
    Vec3 *bias;         /* with the displacement measured from the start of the step */
    Vec3 *displacement; /* of the last residual */
} Inertia;

/* Collective. The physics stores its history. */
Inertia *inertia_new(Physics *physics, const double *density, GError **error);
void inertia_free(Inertia *self);
/* The term rho (a + c v). */
void inertia_add_terms(const Inertia *self, Balance *balance);
void inertia_begin(Inertia *self, double length);
void inertia_accept(Inertia *self, double length);

/* Acceleration plus damping, at the end of the last step that was accepted. */
static inline Vec3 inertia_resistance(const Inertia *self, int point)
{
    return vec_add_scaled(self->motion[point].acceleration, self->damping, self->motion[point].velocity);
}
