/* One written step of a run, in memory. Any thread may use a step, but only one at a time. */
#pragma once

#include "scene/field_roles.h"
#include "scene/scene.h"

G_BEGIN_DECLS

enum {
    FIELD_NAME_SIZE = 64
};

typedef struct {
    char name[FIELD_NAME_SIZE];
    int components; /* 1, 3 or 6 */
    bool of_fluid;  /* in a run that has a solid too */
} ResultField;

/* Components from 0 are those of the file. */
enum {
    COMPONENT_MAGNITUDE = -1,
    COMPONENT_LARGEST_PRINCIPAL = -2,
    COMPONENT_MIDDLE_PRINCIPAL = -3,
    COMPONENT_SMALLEST_PRINCIPAL = -4,
};

/* One number at each point of the model. */
typedef struct {
    ResultField field;
    int component;
} FieldComponent;

typedef struct ResultStep ResultStep;

ResultStep *result_step_load(const char *path, GError **error);
void result_step_free(ResultStep *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ResultStep, result_step_free)

int result_step_field_count(const ResultStep *step);
ResultField result_step_field(const ResultStep *step, int index);

/* While a mode is shown, it moves the points in place of the displacement. */
void result_step_choose_motion(ResultStep *step, const char *shown_field);

/* The value at an undeformed point; NaN outside the model. */
double result_step_sample(ResultStep *step, const FieldComponent *quantity, Point point);

/* How far an undeformed point has moved. */
Point result_step_displacement(ResultStep *step, Point point);

G_END_DECLS
