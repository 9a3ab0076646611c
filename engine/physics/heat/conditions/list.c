#include "model/condition.h"

#define CONDITION(name) extern const ConditionType heat_##name##_condition;
#include "physics/heat/conditions/list.h"
#undef CONDITION

const ConditionType *const heat_conditions[] = {
#define CONDITION(name) &heat_##name##_condition,
#include "physics/heat/conditions/list.h" // NOLINT(readability-duplicate-include)
    NULL,
};
