#pragma once

#include "model/physics_kind.h"

extern const PhysicsKind pore_kind;
extern const ConditionType *const pore_conditions[];

void pore_declare_keys(Schema *schema);
