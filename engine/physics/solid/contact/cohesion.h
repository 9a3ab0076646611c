/* A cohesive law at one place, whose modes mix as in Benzeggagh and Kenane (1996) and Turon et al. (2006).
 * The traction is a secant stiffness times the jump, which only ever falls; a crack that closes has its first
 * stiffness k again across it. */
#pragma once

#include "base/tensor.h"

#include <stdbool.h>

/* The traction after its peak, as a share of the peak, over an opening x that is scaled to give unit area. */
typedef struct {
    const char *name;
    double (*traction)(double x);
    double (*work)(double x); /* its integral from 0 */
} Softening;

const Softening *softening_find(const char *name);

typedef struct {
    const Softening *softening;
    double strength[2], energy[2]; /* in opening and in shear */
    double exponent;
    double penalty; /* k, Pa/m */
} Cohesion;

typedef struct {
    double secant; /* as a share of k */
    double spent;  /* the share of the fracture energy that has been dissipated */
    double energy; /* dissipated, J/m^2 */
} CohesiveState;

/* The least k under which the rise to the peak takes only a small part of the fracture energy. */
double cohesion_least_penalty(const Cohesion *self);

CohesiveState cohesion_advance(const Cohesion *self, CohesiveState old, Vec3 normal, Vec3 jump);
Vec3 cohesion_traction(const Cohesion *self, CohesiveState state, Vec3 normal, Vec3 jump);
/* Growing: the damage follows the jump. */
Tensor cohesion_tangent(const Cohesion *self, CohesiveState state, Vec3 normal, Vec3 jump, bool growing);
