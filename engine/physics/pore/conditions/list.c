#include "model/condition.h"

#define CONDITION(name) extern const ConditionType pore_##name##_condition;
#include "physics/pore/conditions/list.h"
#undef CONDITION

const ConditionType *const pore_conditions[] = {
#define CONDITION(name) &pore_##name##_condition,
#include "physics/pore/conditions/list.h" // NOLINT(readability-duplicate-include)
    NULL,
};
