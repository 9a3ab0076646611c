/* Heat conduction: rho c dT/dt - div(k grad T) = heat source, on the undeformed body. */
#pragma once

#include "model/physics.h"

extern const PhysicsType heat_physics;
