/* Isothermal incompressible flow of a Newtonian fluid that fills the model's mesh, which may move:
 *
 *     du/dt + (u - w) . grad u = -grad p / rho + div((nu + nu_t) (grad u + grad u^T)) + g,     div u = 0
 *
 * The model's scheme must be the classic one. */
#pragma once

#include "model/physics.h"

extern const PhysicsType fluid_physics;

/* Collective. Loads, solves and accepts a whole step, in parts where max-courant or a failure asks for it. */
bool fluid_advance(Physics *physics, Step step, GError **error);

/* For another who takes the steps. After a solve that is not accepted: the next starts from the last that
 * was.
 */
void fluid_rewind(Physics *physics);
/* In place of that of [numerics], for the solves to come. */
void fluid_set_tolerance(Physics *physics, double tolerance);
/* The relative residual that the last solve started from. */
double fluid_first_residual(const Physics *physics);
/* Whether the last solve failed because the mesh turned inside out. */
bool fluid_is_tangled(const Physics *physics);
/* Collective. The Courant number of a step of one second. */
double fluid_courant_rate(const Physics *physics);
/* Collective. After an accepted step: warns of the regime, and refuses a steady flow that is unstable. */
bool fluid_review(Physics *physics, GError **error);

/* What the fluid exerts on an owned side, N; after a solve. */
Vec3 fluid_side_force(const Physics *physics, int side);

typedef struct {
    const char *algorithm, *solver;
    int steps, outer, linear;
} FluidEffort;

FluidEffort fluid_effort(const Physics *physics);
