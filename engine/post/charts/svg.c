#include "post/charts/svg.h"

#include "base/xml_text.h"

#include "post/charts/axis.h"

#include <math.h>

/* Pixels. Coordinates are written as whole tenths, which no locale changes. */
enum {
    WIDTH = 420,
    HEIGHT = 270,
    TOP = 28,
    RIGHT = 24,
    BOTTOM = 40,
    LETTER = 7,
    KEY_LINE = 15,
};

static int tenths(double pixels)
{
    return (int)lround(10.0 * CLAMP(pixels, -1e5, 1e5));
}

static void add_text(GString *svg, double x, double y, const char *anchor, const char *text)
{
    g_autofree char *escaped = xml_escape(text);

    g_string_append_printf(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", tenths(x),
                           tenths(y + 4), anchor, escaped);
}

static void add_rule(GString *svg, ChartPoint from, ChartPoint to, const char *style)
{
    g_string_append_printf(svg, "<path d=\"M%d %dL%d %d\" %s/>\n", tenths(from.x), tenths(from.y),
                           tenths(to.x), tenths(to.y), style);
}

static double widest_label(const Axis *axis)
{
    double widest = 0.0;

    for (int tick = 0; tick < axis_tick_count(axis); tick++) {
        g_autofree char *label = axis_tick_label(axis, tick);

        widest = fmax(widest, LETTER * (double)strlen(label));
    }
    return widest;
}

static void add_axes(GString *svg, const Chart *chart, const Axis *x, const Axis *y)
{
    const char *const grid = "stroke=\"#ddd\" stroke-width=\"8\"";

    for (int tick = 0; tick < axis_tick_count(y); tick++) {
        const double at = axis_pixel(y, y->low + tick * y->step);
        g_autofree char *label = axis_tick_label(y, tick);

        add_rule(svg, (ChartPoint){x->start, at}, (ChartPoint){x->end, at}, grid);
        add_text(svg, x->start - 6, at, "end", label);
    }
    for (int tick = 0; tick < axis_tick_count(x); tick++) {
        const double at = axis_pixel(x, x->low + tick * x->step);
        g_autofree char *label = axis_tick_label(x, tick);

        add_rule(svg, (ChartPoint){at, y->start}, (ChartPoint){at, y->end}, grid);
        add_text(svg, at, y->start + 12, "middle", label);
    }
    add_text(svg, 4, 10, "start", chart->y_label);
    add_text(svg, (x->start + x->end) / 2, y->start + 29, "middle", chart->x_label);
}

static char *line_style(const Series *series, guint index)
{
    return g_strdup_printf("fill=\"none\" stroke=\"%s\" stroke-width=\"16\" stroke-linejoin=\"round\"%s",
                           chart_colour(index), series->dashed ? " stroke-dasharray=\"70 50\"" : "");
}

static void add_dot(GString *svg, ChartPoint at, guint index)
{
    g_string_append_printf(svg, "<circle cx=\"%d\" cy=\"%d\" r=\"28\" fill=\"%s\"/>", tenths(at.x),
                           tenths(at.y), chart_colour(index));
}

static void add_series(GString *svg, const Series *series, guint index, const Axis *x, const Axis *y)
{
    g_autofree char *style = line_style(series, index);
    g_autoptr(GString) dots = g_string_new("");
    ChartPoint last = {NAN, NAN};

    g_string_append(svg, "<path d=\"");
    for (guint i = 0; i < series->points->len; i++) {
        const ChartPoint at = axes_pixel(x, y, g_array_index(series->points, ChartPoint, i));

        if (hypot(at.x - last.x, at.y - last.y) < 0.5)
            continue;
        if (isfinite(at.x + at.y) && !series->scattered)
            g_string_append_printf(svg, "%c%d %d", isfinite(last.x + last.y) ? 'L' : 'M', tenths(at.x),
                                   tenths(at.y));
        if (isfinite(at.x + at.y) && series_has_dots(series))
            add_dot(dots, at, index);
        last = at;
    }
    g_string_append_printf(svg, "\" %s/>%s\n", style, dots->str);
}

/* Below the chart, in as many lines as it takes. Returns where it ends. */
static double add_key(GString *svg, const Chart *chart)
{
    ChartPoint at = {WIDTH, HEIGHT + 6 - KEY_LINE};

    for (guint i = 0; i < chart->series->len; i++) {
        const Series *series = chart->series->pdata[i];
        const double width = 38 + LETTER * (double)g_utf8_strlen(series->name, -1);
        g_autofree char *style = line_style(series, i);

        if (!*series->name)
            continue;
        if (at.x + width > WIDTH)
            at = (ChartPoint){8, at.y + KEY_LINE};
        if (series->scattered)
            add_dot(svg, (ChartPoint){at.x + 14, at.y}, i);
        else
            add_rule(svg, at, (ChartPoint){at.x + 19, at.y}, style);
        add_text(svg, at.x + 24, at.y, "start", series->name);
        at.x += width;
    }
    return at.y + 10;
}

/* Returns its height. */
static int add_chart_at(GString *svg, const Chart *chart, int left, int top)
{
    Axis x = {.end = WIDTH - RIGHT, .logarithmic = chart->logarithmic_x};
    Axis y = {.start = HEIGHT - BOTTOM, .end = TOP, .logarithmic = chart->logarithmic};
    g_autoptr(GString) body = g_string_new("");
    g_autofree char *title = xml_escape(chart->y_label);

    axes_find_ranges(chart, &x, &y);
    axis_choose_ticks(&y, 26);
    x.start = widest_label(&y) + 14;
    axis_choose_ticks(&x, 55);
    add_axes(body, chart, &x, &y);
    for (guint i = 0; i < chart->series->len; i++)
        add_series(body, chart->series->pdata[i], i, &x, &y);

    const int height = (int)add_key(body, chart);
    g_string_append_printf(
        svg,
        "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" role=\"img\" "
        "font-family=\"sans-serif\" font-size=\"115\" fill=\"#222\"><title>%s</title>\n%s</svg>\n",
        left, top, WIDTH, height, tenths(WIDTH), tenths(height), title, body->str);
    return height;
}

void svg_add_chart(GString *svg, const Chart *chart)
{
    add_chart_at(svg, chart, 0, 0);
}

char *svg_of_charts(const GPtrArray *charts)
{
    g_autoptr(GString) body = g_string_new("");
    int top = 0, bottom = 0;

    for (guint i = 0; i < charts->len; i++) {
        const int height = add_chart_at(body, charts->pdata[i], i % 2 * WIDTH, top);

        bottom = MAX(bottom, top + height + KEY_LINE);
        top = i % 2 ? bottom : top;
    }
    return g_strdup_printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n",
                           charts->len > 1 ? 2 * WIDTH : WIDTH, bottom, body->str);
}
