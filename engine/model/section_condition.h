/* A type of condition, with the values of one [boundary] section. */
#pragma once

#include "model/condition.h"
#include "model/normals.h"

typedef struct {
    const ConditionType *type;
    const Section *section;
    const Value *values[CONDITION_KEY_LIMIT];
    SmoothSurface *smooth; /* or NULL */
    ConditionBatch batch;  /* but for its points */
} Condition;

/* The caller sets the smooth surface and the batch's area. */
Condition condition_of_section(const ConditionType *type, const Section *section, int dimension);

/* Fills in the values of a point that has its position. */
bool condition_read_values(const Condition *self, double time, ConditionPoint *point, GError **error);

/* Its effect at one point. */
bool condition_evaluate(const Condition *self, Vec3 position, Vec3 normal, double time,
                        ConditionEffect *effect, GError **error);
