/* What finite strain adds to Newton's method. A correction that turns the body by theta also stretches it by
 * theta^2 / 2, and a law that is stretched far for no reason may lose its stiffness. */
#pragma once

#include "physics/solid/solid_private.h"

/* For one solve. */
typedef struct {
    const Solid *solid;
    bool may_grow;  /* the corrections, as they do on the way from an unstable shape */
    bool was_whole; /* the last step */
} RotationLimit;

NewtonHooks rotation_limit_hooks(RotationLimit *self);
/* Shortens a step that would turn the body by this angle, or finds it hopeless. */
void rotation_limit_apply(RotationLimit *self, double angle, NewtonStep *step);

/* Collective. The angle by which a change of the displacement would turn the body, rad. */
double solid_rotation(const Solid *self, const double *change);
