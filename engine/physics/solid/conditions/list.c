#include "model/condition.h"

#define CONDITION(name) extern const ConditionType solid_##name##_condition;
#include "physics/solid/conditions/list.h"
#undef CONDITION

const ConditionType *const solid_conditions[] = {
#define CONDITION(name) &solid_##name##_condition,
#include "physics/solid/conditions/list.h" // NOLINT(readability-duplicate-include)
    NULL,
};
