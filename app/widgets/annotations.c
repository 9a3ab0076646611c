#include "widgets/annotations.h"

#include "post/charts/axis.h"
#include <math.h>

enum {
    MARGIN = 14,
    TRIAD_ARM = 26,
    LABEL_HEIGHT = 22,
    BAR_WIDTH = 16,
    BAR_TOP = 64,
    LEGEND_WIDTH = 80,
    LONGEST_BAR = 260,
    TICK_SPACING = 40,
};

static void use_colour(const Pen *pen, Colour colour)
{
    cairo_set_source_rgb(pen->cr, colour.red, colour.green, colour.blue);
}

void annotate_triad(const Pen *pen, const Scene *scene)
{
    static const Colour colours[] = {{0.88, 0.25, 0.25}, {0.18, 0.66, 0.40}, {0.25, 0.54, 0.90}};
    static const char *const names[] = {"x", "y", "z"};
    const Pixel origin = {MARGIN + TRIAD_ARM + 6, pen->height - MARGIN - TRIAD_ARM - 6};
    cairo_set_line_width(pen->cr, 2);
    pen_set_bold(pen, true);
    for (int axis = 0; axis < 3; axis++) {
        Point direction = {{0}};
        direction.at[axis] = 1;
        const Point seen = scene_view_direction(scene, direction);
        const double length = hypot(seen.at[0], seen.at[1]);
        if (length < 0.1)
            continue;
        const double reach = TRIAD_ARM + 9 / length;
        use_colour(pen, colours[axis]);
        pen_line(pen, origin.x, origin.y, origin.x + TRIAD_ARM * seen.at[0],
                 origin.y + TRIAD_ARM * seen.at[1]);
        pen_text(pen, origin.x + reach * seen.at[0], origin.y + reach * seen.at[1], 0.5, names[axis]);
    }
    pen_set_bold(pen, false);
    cairo_set_line_width(pen->cr, 1);
}

void annotate_cross(const Pen *pen, Pixel at)
{
    pen_use_ink(pen, 1);
    pen_line(pen, at.x - 10, at.y, at.x + 10, at.y);
    pen_line(pen, at.x, at.y - 10, at.x, at.y + 10);
}

/* The first corner of the spot where the label is inside the view and covers no other. */
static cairo_rectangle_int_t place_label(const Pen *pen, Pixel at, int width)
{
    cairo_rectangle_int_t chosen = {0};
    for (int corner = 3; corner >= 0; corner--) {
        const double left = corner % 2 == 0 ? at.x + 9 : at.x - 9 - width;
        const double top = corner < 2 ? at.y - LABEL_HEIGHT - 4 : at.y + 4;
        const cairo_rectangle_int_t box = {(int)CLAMP(left, 0, pen->width - width - 1),
                                           (int)CLAMP(top, 0, pen->height - LABEL_HEIGHT - 1), width,
                                           LABEL_HEIGHT};
        if (corner == 3 || cairo_region_contains_rectangle(pen->labelled, &box) == CAIRO_REGION_OVERLAP_OUT)
            chosen = box;
    }
    cairo_region_union_rectangle(pen->labelled, &chosen);
    return chosen;
}

void annotate_spot(const Pen *pen, Pixel at, Colour colour, const char *text)
{
    if (!(at.x >= 0 && at.x <= pen->width && at.y >= 0 && at.y <= pen->height))
        return;
    cairo_set_source_rgb(pen->cr, 1, 1, 1);
    pen_dot(pen, at.x, at.y, 5.5);
    use_colour(pen, colour);
    pen_dot(pen, at.x, at.y, 4);
    cairo_region_union_rectangle(pen->labelled,
                                 &(cairo_rectangle_int_t){(int)at.x - 5, (int)at.y - 5, 10, 10});
    if (text == NULL)
        return;

    const cairo_rectangle_int_t box = place_label(pen, at, (int)pen_text_width(pen, text) + 14);
    pen_rounded_box(pen, box.x + 0.5, box.y + 0.5, box.width, box.height);
    cairo_set_source_rgba(pen->cr, pen->paper.red, pen->paper.green, pen->paper.blue, 0.9);
    cairo_fill_preserve(pen->cr);
    use_colour(pen, colour);
    cairo_stroke(pen->cr);
    pen_use_ink(pen, 1);
    pen_text(pen, box.x + 7, box.y + LABEL_HEIGHT / 2.0, 0, text);
}

static void draw_bar(const Pen *pen, const Legend *legend, double left, double height)
{
    cairo_pattern_t *gradient = cairo_pattern_create_linear(0, BAR_TOP + height, 0, BAR_TOP);
    for (int index = 0; index < legend->colour_count; index++) {
        const Colour colour = legend->colours[legend->high > legend->low ? index : legend->colour_count / 2];
        cairo_pattern_add_color_stop_rgb(gradient, index / (legend->colour_count - 1.0), colour.red,
                                         colour.green, colour.blue);
    }
    cairo_rectangle(pen->cr, left, BAR_TOP, BAR_WIDTH, height);
    cairo_set_source(pen->cr, gradient);
    cairo_fill(pen->cr);
    cairo_pattern_destroy(gradient);
}

static void draw_legend(const Pen *pen, const Legend *legend, double height)
{
    const double right = round(pen->width) - MARGIN;
    pen_use_ink(pen, 1);
    pen_set_bold(pen, true);
    pen_text(pen, right, MARGIN + 8, 1, legend->title);
    pen_set_bold(pen, false);
    pen_text(pen, right, MARGIN + 26, 1, legend->unit);
    if (!isfinite(legend->low) || !isfinite(legend->high))
        return;
    draw_bar(pen, legend, right - BAR_WIDTH, height);

    const int intervals = legend->high > legend->low ? (int)(height / TICK_SPACING) : 0;
    const double step = intervals > 0 ? (legend->high - legend->low) / intervals : 0;
    pen_use_ink(pen, 1);
    for (int tick = 0; tick <= intervals; tick++) {
        const double y = floor(BAR_TOP + height * (intervals > 0 ? 1 - (double)tick / intervals : 0.5)) + 0.5;
        g_autofree char *label = axis_format_number(legend->low + tick * step, step);
        pen_line(pen, right - BAR_WIDTH - 4, y, right - BAR_WIDTH, y);
        pen_text(pen, right - BAR_WIDTH - 8, y, 1, label);
    }
}

void annotate_legend(const Pen *pen, const Legend *legend)
{
    const int count = legend->above + 1 + legend->below;
    const double room = (pen->height - 70) / count - BAR_TOP;
    const double height = round(CLAMP(room, TICK_SPACING, LONGEST_BAR));
    const int top = legend->above * (BAR_TOP + (int)height);
    cairo_region_union_rectangle(pen->labelled,
                                 &(cairo_rectangle_int_t){(int)round(pen->width) - MARGIN - LEGEND_WIDTH, top,
                                                          LEGEND_WIDTH + MARGIN, BAR_TOP + (int)height});
    cairo_save(pen->cr);
    cairo_translate(pen->cr, 0, top);
    if (legend->above == 0 && count > 1) {
        /* Together they pass the middle of the view, where the model may reach. */
        const double width = fmax(LEGEND_WIDTH, pen_text_width(pen, legend->title) + MARGIN) + MARGIN;
        pen_rounded_box(pen, round(pen->width) - width, MARGIN - 4, width - 6, count * (BAR_TOP + height));
        cairo_set_source_rgba(pen->cr, pen->paper.red, pen->paper.green, pen->paper.blue, 0.85);
        cairo_fill(pen->cr);
    }
    draw_legend(pen, legend, height);
    cairo_restore(pen->cr);
}
