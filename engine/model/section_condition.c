#include "model/section_condition.h"

Condition condition_of_section(const ConditionType *type, const Section *section, int dimension)
{
    Condition condition = {type, section, .batch.dimension = dimension};

    for (int k = 0; type->keys && type->keys[k].name; k++) {
        g_assert(k < CONDITION_KEY_LIMIT);
        condition.values[k] = section_value(section, type->keys[k].name);
        condition.batch.components[k] = condition.values[k] ? value_components(condition.values[k]) : 0;
    }
    return condition;
}

bool condition_read_values(const Condition *self, double time, ConditionPoint *point, GError **error)
{
    for (int k = 0; k < CONDITION_KEY_LIMIT; k++) {
        point->value[k] = (Vec3){0};
        if (self->values[k] &&
            !value_evaluate(self->values[k], point->position, time, &point->value[k], error))
            return false;
    }
    return true;
}

bool condition_evaluate(const Condition *self, Vec3 position, Vec3 normal, double time,
                        ConditionEffect *effect, GError **error)
{
    ConditionPoint point = {position, normal};
    ConditionBatch batch = self->batch;

    *effect = (ConditionEffect){0};
    if (!condition_read_values(self, time, &point, error))
        return false;
    batch.count = 1;
    batch.points = &point;
    self->type->kernel(&batch, effect);
    return true;
}
