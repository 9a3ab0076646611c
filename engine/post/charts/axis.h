/* The axes of a chart, wherever it is drawn. */
#pragma once

#include "post/charts/chart.h"

typedef struct {
    double low, high, step; /* in decades on a logarithmic axis */
    double start, end;      /* pixels */
    bool logarithmic;
} Axis;

void axes_find_ranges(const Chart *chart, Axis *x, Axis *y);

/* Widens the range to ticks at multiples of 1, 2 or 5 times a power of ten. */
void axis_choose_ticks(Axis *axis, double pixels_per_tick);
int axis_tick_count(const Axis *axis);
char *axis_tick_label(const Axis *axis, int tick);

/* Of a value in the measure of low and high. */
double axis_pixel(const Axis *axis, double value);
ChartPoint axes_pixel(const Axis *x, const Axis *y, ChartPoint point);

/* A number with enough digits to tell it from another that is `step` away. */
char *axis_format_number(double number, double step);
