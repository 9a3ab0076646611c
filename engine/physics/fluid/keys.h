#pragma once

#include "model/physics_kind.h"

extern const PhysicsKind fluid_kind;
extern const ConditionType *const fluid_conditions[];

void fluid_declare_keys(Schema *schema);
