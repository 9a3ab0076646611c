#include "model/condition.h"

#define CONDITION(name) extern const ConditionType fluid_##name##_condition;
#include "physics/fluid/conditions/list.h"
#undef CONDITION

const ConditionType *const fluid_conditions[] = {
#define CONDITION(name) &fluid_##name##_condition,
#include "physics/fluid/conditions/list.h" // NOLINT(readability-duplicate-include)
    NULL,
};
