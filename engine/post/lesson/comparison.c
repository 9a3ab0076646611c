#include "post/lesson/comparison.h"

#include "driver/results.h"
#include "post/charts/shown_units.h"
#include "post/lesson/reference.h"
#include "post/study/findings.h"
#include "post/study/outcome.h"

#include <glib/gi18n-lib.h>

enum {
    SLIDER_SAMPLES = 41
};

/* Values are SI, and so is the abscissa, unless it is a slider's. */
typedef struct {
    const Lesson *lesson;
    const LessonPlot *plot;
    const Case *problem;
    Problems *problems;
    GArray *computed, *known; /* ChartPoint */
    double worst;
} Curves;

static void add_point(GArray *points, double x, double y)
{
    g_array_append_vals(points, &(ChartPoint){x, y}, 1);
}

static double interpolate(const GArray *points, double x)
{
    for (guint i = 0; i < points->len; i++) {
        const ChartPoint *point = &g_array_index(points, ChartPoint, i);

        if (fabs(point->x - x) <= 1e-9 * fabs(x))
            return point->y;
        if (i > 0 && (point[-1].x - x) * (point->x - x) < 0.0)
            return point->y + (point[-1].y - point->y) * (x - point->x) / (point[-1].x - point->x);
    }
    return NAN;
}

static Vec3 position_at(const CsvTable *line, int row)
{
    return vec3(table_at(line, row, 1), table_at(line, row, 2), table_at(line, row, 3));
}

static void follow_table(Curves *self, const Reference *reference, const LessonResults *results)
{
    const bool in_time = g_str_equal(self->plot->along, "time");
    const CsvTable *table = in_time ? results->history : results->line;
    g_autofree char *column = lesson_plot_column(self->plot);
    const int x = table_find_column(table, self->plot->along);
    const int y = table_find_column(table, in_time ? column : self->plot->quantity);

    double highest = NAN; /* above the reference */

    for (int row = 0; table && x >= 0 && y > (in_time ? 0 : 3) && row < table->row_count; row++) {
        const double known = in_time ? reference_at(reference, (Vec3){0}, table_at(table, row, x))
                                     : reference_at(reference, position_at(table, row), results->time);

        add_point(self->computed, table_at(table, row, x), table_at(table, row, y));
        if (!self->plot->points)
            add_point(self->known, table_at(table, row, x), known);
        self->worst = fmax(self->worst, fabs(table_at(table, row, y) - known));
        highest = fmax(highest, table_at(table, row, y) - known);
    }
    if (section_boolean(self->plot->section, "peak"))
        self->worst = fabs(highest);
}

static double known_at_slider(const Curves *self, double value, double time)
{
    g_autoptr(Reference) reference =
        reference_new(self->lesson, self->plot, self->problem, value, self->problems);

    return reference_at(reference, (Vec3){0}, time);
}

/* Of the trail, the difference counts only where the slider stands. */
static void follow_slider(Curves *self, const LessonResults *results)
{
    const Slider *slider = self->plot->slider;
    const double now = slider_read(slider, self->problem);

    if (results->trail)
        g_array_append_vals(self->computed, results->trail->data, results->trail->len);
    for (int i = 0; !self->plot->points && i < SLIDER_SAMPLES; i++) {
        const double value = slider_value(slider, i / (SLIDER_SAMPLES - 1.0));

        add_point(self->known, value, known_at_slider(self, value, results->time));
    }
    for (guint i = 0; i < self->computed->len; i++)
        if (g_array_index(self->computed, ChartPoint, i).x == now)
            self->worst = fabs(g_array_index(self->computed, ChartPoint, i).y /
                                   known_at_slider(self, now, results->time) -
                               1.0);
}

static void follow_points(Curves *self, const Reference *reference, double time)
{
    const Slider *slider = self->plot->slider;

    for (guint i = 0; i < self->plot->points->len; i++) {
        ChartPoint point = g_array_index(self->plot->points, ChartPoint, i);

        if (!reference_holds(reference, (Vec3){0}, g_str_equal(self->plot->along, "time") ? point.x : time))
            continue;
        point.x = slider ? (point.x - slider->unit.offset) / slider->unit.scale : point.x;
        add_point(self->known, point.x, point.y);
        if (!slider)
            self->worst = fmax(self->worst, fabs(interpolate(self->computed, point.x) - point.y));
        else if (fabs(point.x - slider_read(slider, self->problem)) <= 1e-9 * fabs(point.x))
            self->worst = fabs(interpolate(self->computed, point.x) / point.y - 1.0);
    }
}

static void extremes(const GArray *points, ChartPoint *low, ChartPoint *high)
{
    *low = *high = (ChartPoint){NAN, NAN};
    for (guint i = 0; i < points->len; i++) {
        const ChartPoint point = g_array_index(points, ChartPoint, i);

        *low = (ChartPoint){fmin(low->x, point.x), fmin(low->y, point.y)};
        *high = (ChartPoint){fmax(high->x, point.x), fmax(high->y, point.y)};
    }
}

static Chart *draw(const Curves *self, bool per_depth)
{
    static const ShownUnit plain = {"", 1.0};
    const LessonPlot *plot = self->plot;
    const GArray *const curves[] = {self->computed, self->known};
    const char *const names[] = {_("Computed"), plot->source};
    ChartPoint low, high, size = {0.0, 0.0};

    for (int i = 0; i < 2; i++) {
        extremes(curves[i], &low, &high);
        size = (ChartPoint){fmax(size.x, fmax(-low.x, high.x)), fmax(size.y, fmax(-low.y, high.y))};
    }

    const bool in_time = g_str_equal(plot->along, "time");
    const ShownUnit *x_unit = plot->slider || in_time ? &plain : length_unit(size.x);
    const ShownUnit *y_unit = quantity_unit(plot->quantity, UNIT_AUTOMATIC, size.y);
    g_autofree char *y_unit_name = quantity_unit_name(plot->quantity, size.y, per_depth);
    g_autofree char *y_label = label_with_unit(plot->title, y_unit_name);
    g_autofree char *x_label =
        plot->slider ? label_with_unit(plot->slider->label, plot->slider->unit_name)
        : in_time    ? g_strdup(_("Time (s)"))
                     : label_with_unit(plot->along[1] ? _("Distance") : plot->along, x_unit->name);
    Chart *chart = chart_new(x_label, y_label);

    chart->logarithmic_x = plot->slider && plot->slider->logarithmic;
    chart_series(chart, names[0])->scattered = plot->slider != NULL;
    for (int i = 0; i < (isnan(low.y) ? 1 : 2); i++) {
        for (guint k = 0; k < curves[i]->len; k++) {
            const ChartPoint point = g_array_index(curves[i], ChartPoint, k);

            chart_add(chart, names[i], shown_number(x_unit, point.x), shown_number(y_unit, point.y));
        }
    }
    if (!isnan(low.y))
        *(plot->points ? &chart_series(chart, names[1])->scattered : &chart_series(chart, names[1])->dashed) =
            true;
    return chart;
}

Comparison comparison_make(const Lesson *lesson, const LessonPlot *plot, const Case *problem,
                           const LessonResults *results)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Reference) reference = reference_new(lesson, plot, problem, NAN, problems);
    g_autoptr(GArray) computed = g_array_new(FALSE, FALSE, sizeof(ChartPoint));
    g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(ChartPoint));
    Curves self = {lesson, plot, problem, problems, computed, known, NAN};
    ChartPoint low, high;

    if (plot->slider)
        follow_slider(&self, results);
    else
        follow_table(&self, reference, results);
    if (plot->points)
        follow_points(&self, reference, results->time);
    extremes(known, &low, &high);
    if (low.y == 0.0 && high.y == 0.0)
        extremes(computed, &low, &high);

    const double size = plot->slider                         ? 1.0
                        : result_is_relative(plot->quantity) ? high.y - low.y
                                                             : fmax(-low.y, high.y);
    return (Comparison){draw(&self, results->per_depth), self.worst / size};
}

Comparison comparison_load(const Lesson *lesson, const LessonPlot *plot, const Case *problem,
                           const char *folder)
{
    g_autoptr(Outcome) outcome = outcome_load(folder);
    g_autoptr(CsvTable) line =
        plot->slider || g_str_equal(plot->along, "time") ? NULL : outcome_line(outcome, plot->monitor);
    g_autoptr(GArray) trail = g_array_new(FALSE, FALSE, sizeof(ChartPoint));
    g_autofree char *column = lesson_plot_column(plot);

    if (plot->slider)
        add_point(trail, slider_read(plot->slider, problem), json_number(outcome->values, column));
    return comparison_make(lesson, plot, problem,
                           &(LessonResults){outcome->history, line, outcome->time, trail,
                                            outcome_is_per_depth(outcome, problem)});
}

char *comparison_text(const Comparison *comparison)
{
    if (!isfinite(comparison->deviation))
        return g_strdup("");
    if (comparison->deviation < 1e-4)
        return g_strdup(_("Differs from the reference by less than 0.01%."));
    return g_strdup_printf(_("Differs from the reference by %.*f%% at most."),
                           comparison->deviation < 0.01 ? 2 : 1, 100.0 * comparison->deviation);
}

char *lesson_plot_column(const LessonPlot *plot)
{
    return g_strconcat(plot->monitor, ".", plot->quantity, NULL);
}
