/* The names under which the fields of a step are shown. */
#pragma once

#include "post/charts/shown_units.h"
#include "view/result_step.h"

/* "(50, 5, 0) mm", as a case file reads it, for a model of that size. */
char *shown_point(Point point, int dimension, double model_size);

char *quantity_label(const Quantity *quantity);

/* The name that monitors give to the quantity; NULL if they do not report it. */
char *quantity_column(const Quantity *quantity);

typedef struct {
    int component;
    const char *label; /* untranslated */
} Component;

/* Ended by one with no label. */
const Component *field_components(const Field *field);
