/* What a fluid needs to know of the solid's surface. Its force comes in by the model's wetted members. */
#pragma once

#include "model/physics.h"

/* Projects on the directions that are held on an owned side. */
Tensor solid_held_on(const Physics *physics, int side);

/* Collective. Of the last solution, at places on or near owned sides. A rigid motion comes out exactly. */
void solid_surface_displacements(Physics *physics, const Place *places, int count, Vec3 *displacements);
