#include "widgets/plot.h"

#include "post/charts/axis.h"
#include "widgets/common.h"
#include "widgets/pen.h"

#include <math.h>

enum {
    TOP = 28,
    RIGHT = 26,
    BOTTOM = 42,
    HOVER_RADIUS = 30
};

struct _FlexurePlot {
    GtkDrawingArea parent_instance;
    Chart *chart;
    char *hint;
    ChartPoint pointer;
};

G_DEFINE_FINAL_TYPE(FlexurePlot, flexure_plot, GTK_TYPE_DRAWING_AREA)

static double widest_label(const Pen *pen, const Axis *axis)
{
    double widest = 0;
    for (int tick = 0; tick < axis_tick_count(axis); tick++) {
        g_autofree char *label = axis_tick_label(axis, tick);
        widest = fmax(widest, pen_text_width(pen, label));
    }
    return widest;
}

static void draw_axes(const Pen *pen, const Chart *chart, const Axis *x, const Axis *y)
{
    for (int tick = 0; tick < axis_tick_count(y); tick++) {
        const double at = floor(axis_pixel(y, y->low + tick * y->step)) + 0.5;
        g_autofree char *label = axis_tick_label(y, tick);
        pen_use_ink(pen, 0.12);
        pen_line(pen, x->start, at, x->end, at);
        pen_use_ink(pen, 0.7);
        pen_text(pen, x->start - 8, at, 1, label);
    }
    for (int tick = 0; tick < axis_tick_count(x); tick++) {
        const double at = floor(axis_pixel(x, x->low + tick * x->step)) + 0.5;
        g_autofree char *label = axis_tick_label(x, tick);
        pen_use_ink(pen, 0.12);
        pen_line(pen, at, y->start, at, y->end);
        pen_use_ink(pen, 0.7);
        pen_text(pen, at, y->start + 13, 0.5, label);
    }
    pen_use_ink(pen, 1);
    pen_text(pen, 12, TOP / 2.0 - 2, 0, chart->y_label);
    pen_text(pen, (x->start + x->end) / 2, y->start + 30, 0.5, chart->x_label);
}

static void draw_series(const Pen *pen, const Series *series, const Axis *x, const Axis *y)
{
    const GArray *points = series->points;
    cairo_set_dash(pen->cr, (const double[]){7, 5}, series->dashed ? 2 : 0, 0);
    ChartPoint last = {NAN, NAN};
    for (guint place = 0; !series->scattered && place < points->len; place++) {
        const ChartPoint at = axes_pixel(x, y, g_array_index(points, ChartPoint, place));
        if (!isfinite(at.y))
            cairo_new_sub_path(pen->cr);
        else if (hypot(at.x - last.x, at.y - last.y) < 1)
            continue;
        else
            cairo_line_to(pen->cr, at.x, at.y);
        last = at;
    }
    cairo_stroke(pen->cr);
    for (guint place = 0; series_has_dots(series) && place < points->len; place++) {
        const ChartPoint at = axes_pixel(x, y, g_array_index(points, ChartPoint, place));
        if (isfinite(at.y))
            pen_dot(pen, at.x, at.y, 3);
    }
}

static void draw_key(const Pen *pen, const Series *series, double start)
{
    if (series->scattered)
        pen_dot(pen, start + 12, TOP / 2.0 - 1, 3);
    else
        pen_line(pen, start, TOP / 2.0 - 1, start + 16, TOP / 2.0 - 1);
    pen_use_ink(pen, 1);
    pen_text(pen, start + 22, TOP / 2.0 - 2, 0, series->name);
}

static void draw_nearest_value(FlexurePlot *self, const Pen *pen, const Axis *x, const Axis *y)
{
    double least = HOVER_RADIUS;
    const ChartPoint *nearest = NULL;
    for (guint index = 0; index < self->chart->series->len; index++) {
        const GArray *points = ((const Series *)self->chart->series->pdata[index])->points;
        for (guint place = 0; place < points->len; place++) {
            const ChartPoint at = axes_pixel(x, y, g_array_index(points, ChartPoint, place));
            if (hypot(at.x - self->pointer.x, at.y - self->pointer.y) < least) {
                least = hypot(at.x - self->pointer.x, at.y - self->pointer.y);
                nearest = &g_array_index(points, ChartPoint, place);
            }
        }
    }
    if (nearest == NULL)
        return;
    const ChartPoint at = axes_pixel(x, y, *nearest);
    g_autofree char *text = g_strdup_printf(_("%.6g at %.6g"), nearest->y, nearest->x);
    pen_use_ink(pen, 1);
    pen_dot(pen, at.x, at.y, 4);
    pen_text(pen, at.x, at.y - 14, (at.x - x->start) / (x->end - x->start), text);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    FlexurePlot *self = FLEXURE_PLOT(area);
    g_auto(Pen) pen = pen_begin(GTK_WIDGET(area), cr, width, height);
    if (self->chart == NULL || chart_is_empty(self->chart)) {
        pen_use_ink(&pen, 0.6);
        pen_text(&pen, width / 2.0, height / 2.0, 0.5, self->hint != NULL ? self->hint : "");
        return;
    }
    Axis x = {.end = width - RIGHT, .logarithmic = self->chart->logarithmic_x};
    Axis y = {.start = height - BOTTOM, .end = TOP, .logarithmic = self->chart->logarithmic};
    axes_find_ranges(self->chart, &x, &y);
    axis_choose_ticks(&y, 22);
    x.start = widest_label(&pen, &y) + 20;
    axis_choose_ticks(&x, 70);
    draw_axes(&pen, self->chart, &x, &y);

    double key_start = x.end + 16;
    for (guint index = 0; index < self->chart->series->len; index++) {
        const Series *series = self->chart->series->pdata[index];
        key_start -= *series->name != '\0' ? pen_text_width(&pen, series->name) + 38 : 0;
    }
    cairo_set_line_width(cr, 2);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (guint index = 0; index < self->chart->series->len; index++) {
        const Series *series = self->chart->series->pdata[index];
        GdkRGBA colour;
        gdk_rgba_parse(&colour, chart_colour(index));
        gdk_cairo_set_source_rgba(cr, &colour);
        draw_series(&pen, series, &x, &y);
        if (*series->name == '\0')
            continue;
        if (key_start > pen_text_width(&pen, self->chart->y_label) + 20)
            draw_key(&pen, series, key_start);
        key_start += pen_text_width(&pen, series->name) + 38;
    }
    draw_nearest_value(self, &pen, &x, &y);
}

void flexure_plot_show(FlexurePlot *self, Chart *chart, const char *hint)
{
    Chart *old = self->chart;
    self->chart = chart != NULL ? chart_ref(chart) : NULL;
    if (old != NULL)
        chart_unref(old);
    replace_text(&self->hint, hint);
    widget_set_name(self, chart != NULL && !chart_is_empty(chart) ? chart->y_label : hint);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const Chart *flexure_plot_chart(FlexurePlot *self)
{
    return self->chart;
}

static void on_motion(FlexurePlot *self, double x, double y)
{
    self->pointer = (ChartPoint){x, y};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(FlexurePlot *self)
{
    on_motion(self, NAN, NAN);
}

static void flexure_plot_finalize(GObject *object)
{
    FlexurePlot *self = FLEXURE_PLOT(object);
    g_clear_pointer(&self->chart, chart_unref);
    g_free(self->hint);
    G_OBJECT_CLASS(flexure_plot_parent_class)->finalize(object);
}

static void flexure_plot_class_init(FlexurePlotClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_plot_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void flexure_plot_init(FlexurePlot *self)
{
    self->pointer = (ChartPoint){NAN, NAN};
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    GtkEventController *motion = gtk_event_controller_motion_new();
    object_listen(motion, "motion", G_CALLBACK(on_motion), self);
    object_listen(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    object_listen(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw), self);
}
