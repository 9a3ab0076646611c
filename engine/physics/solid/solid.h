/* The balance of momentum in a solid, on the undeformed mesh:  rho (a + c v) - div P = rho g. */
#pragma once

#include "model/physics.h"

extern const PhysicsType solid_physics;
