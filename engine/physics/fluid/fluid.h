/* Isothermal incompressible flow of a fluid that fills the model's mesh, which may move:
 *
 *     du/dt + (u - w) . grad u = -grad p / rho + div((nu + nu_t) (grad u + grad u^T)) + g,     div u = 0
 *
 * It keeps its state on the flow's own points, and has its own operators. */
#pragma once

#include "model/physics.h"

extern const PhysicsType fluid_physics;

/* For a coupling. */
/* In place of that of [numerics], for the solves to come. */
void fluid_set_tolerance(Physics *physics, double tolerance);
/* The relative residual that the last solve started from. */
double fluid_first_residual(const Physics *physics);
/* Whether the last solve failed because the mesh turned inside out. */
bool fluid_mesh_is_inverted(const Physics *physics);
/* What the fluid exerts on an owned side, N; after a solve. */
Vec3 fluid_side_force(const Physics *physics, int side);
