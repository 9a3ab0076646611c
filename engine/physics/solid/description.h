/* What the app, the report and the studies ask of a solid. Each is a member of its PhysicsKind. */
#pragma once

#include "model/physics_kind.h"

const char *solid_balance_remainder(const Case *problem);
const char *solid_usual_law(const Case *problem);
double solid_largest_modulus(const Case *problem, Vec3 position);
