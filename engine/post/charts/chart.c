#include "post/charts/chart.h"

#include "base/csv_text.h"

#include <math.h>

static void series_free(gpointer data)
{
    Series *series = data;
    g_free(series->name);
    g_array_unref(series->points);
    g_free(series);
}

Chart *chart_new(const char *x_label, const char *y_label)
{
    Chart *chart = g_rc_box_new(Chart);
    *chart =
        (Chart){g_strdup(x_label), g_strdup(y_label), false, g_ptr_array_new_with_free_func(series_free)};
    return chart;
}

Chart *chart_ref(Chart *chart)
{
    return g_rc_box_acquire(chart);
}

static void chart_finalize(gpointer data)
{
    Chart *chart = data;
    g_free(chart->x_label);
    g_free(chart->y_label);
    g_ptr_array_unref(chart->series);
}

void chart_unref(Chart *chart)
{
    g_rc_box_release_full(chart, chart_finalize);
}

void chart_clear(Chart *chart)
{
    g_ptr_array_set_size(chart->series, 0);
}

Series *chart_append_series(Chart *chart, const char *name)
{
    Series *series = g_new(Series, 1);
    *series = (Series){g_strdup(name), g_array_new(FALSE, FALSE, sizeof(ChartPoint))};
    g_ptr_array_add(chart->series, series);
    return series;
}

Series *chart_series(Chart *chart, const char *name)
{
    for (guint index = 0; index < chart->series->len; index++) {
        Series *series = chart->series->pdata[index];
        if (g_str_equal(series->name, name))
            return series;
    }
    return chart_append_series(chart, name);
}

bool series_has_dots(const Series *series)
{
    return series->scattered || (series->points->len <= 40 && !series->dashed);
}

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
const char *chart_colour(guint index)
{
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
    return colours[index % G_N_ELEMENTS(colours)];
}

void chart_add(Chart *chart, const char *series, double x, double y)
{
    const ChartPoint point = {x, y};
    g_array_append_vals(chart_series(chart, series)->points, &point, 1);
}

void chart_break(Chart *chart, const char *series)
{
    chart_add(chart, series, NAN, NAN);
}

/* The first point from *next on that has a value, or NULL. */
static const ChartPoint *next_point(const Series *series, guint *next)
{
    for (; *next < series->points->len; ++*next) {
        const ChartPoint *point = &g_array_index(series->points, ChartPoint, *next);
        if (isfinite(point->x) && isfinite(point->y))
            return point;
    }
    return NULL;
}

bool chart_is_empty(const Chart *chart)
{
    for (guint index = 0; index < chart->series->len; index++)
        if (next_point(chart->series->pdata[index], &(guint){0}) != NULL)
            return false;
    return true;
}

static void append_heading(GString *csv, const char *text)
{
    g_autoptr(GString) escaped = g_string_new(text);
    g_string_replace(escaped, "\"", "\"\"", 0);
    g_string_append_printf(csv, "\"%s%s\"", csv_is_formula(text) ? "'" : "", escaped->str);
}

static void append_number(GString *csv, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(csv, g_ascii_formatd(text, sizeof text, "%.10g", number));
}

/* Appends the row of the least x that is left. False when none is. */
static bool append_row(GString *csv, const Chart *chart, guint *next)
{
    double x = INFINITY;
    for (guint index = 0; index < chart->series->len; index++) {
        const ChartPoint *point = next_point(chart->series->pdata[index], &next[index]);
        x = point != NULL ? fmin(x, point->x) : x;
    }
    if (isinf(x))
        return false;
    g_string_append_c(csv, '\n');
    append_number(csv, x);
    for (guint index = 0; index < chart->series->len; index++) {
        const ChartPoint *point = next_point(chart->series->pdata[index], &next[index]);
        g_string_append_c(csv, ',');
        if (point != NULL && point->x == x) {
            append_number(csv, point->y);
            next[index]++;
        }
    }
    return true;
}

char *chart_to_csv(const Chart *chart)
{
    GString *csv = g_string_new(NULL);
    append_heading(csv, chart->x_label);
    for (guint index = 0; index < chart->series->len; index++) {
        const Series *series = chart->series->pdata[index];
        g_autofree char *heading =
            g_strconcat(series->name, *series->name != '\0' ? ": " : "", chart->y_label, NULL);
        g_string_append_c(csv, ',');
        append_heading(csv, heading);
    }
    g_autofree guint *next = g_new0(guint, chart->series->len + 1);
    while (append_row(csv, chart, next))
        continue;
    g_string_append_c(csv, '\n');
    return g_string_free(csv, FALSE);
}
