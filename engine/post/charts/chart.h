/* The data of a plot: named series of points, each in order of x. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    double x, y; /* a y that is not finite breaks the line */
} ChartPoint;

typedef struct {
    char *name;
    GArray *points;
    bool scattered; /* dots, and no line */
    bool dashed;    /* a reference, not a result */
} Series;

typedef struct {
    char *x_label, *y_label; /* with their units */
    bool logarithmic;
    GPtrArray *series;
    bool logarithmic_x;
} Chart;

Chart *chart_new(const char *x_label, const char *y_label);
Chart *chart_ref(Chart *chart);
void chart_unref(Chart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chart, chart_unref)

void chart_clear(Chart *chart);
void chart_add(Chart *chart, const char *series, double x, double y);
void chart_break(Chart *chart, const char *series);
/* For a name that is known to be new. */
Series *chart_append_series(Chart *chart, const char *name);
/* Adds it if the chart lacks it. */
Series *chart_series(Chart *chart, const char *name);

/* Whether its points are few enough to be marked. */
bool series_has_dots(const Series *series);

/* "#rrggbb", for the series in this place. */
const char *chart_colour(guint index);

bool chart_is_empty(const Chart *chart);

/* A column for x and one for each series, in the units of the labels. */
char *chart_to_csv(const Chart *chart);
