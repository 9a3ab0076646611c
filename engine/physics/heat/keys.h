#pragma once

#include "model/physics_kind.h"

extern const PhysicsKind heat_kind;
extern const ConditionType *const heat_conditions[];

void heat_declare_keys(Schema *schema);
