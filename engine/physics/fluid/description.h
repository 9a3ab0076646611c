/* What the app and the report ask of a flow. Each is a member of its PhysicsKind. */
#pragma once

#include "model/physics_kind.h"

const char *fluid_balance_remainder(const Case *problem);
const char *fluid_usual_law(const Case *problem);
char *fluid_describe_set_up(const SetUp *set_up);
