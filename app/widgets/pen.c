#include "widgets/pen.h"

#include <adwaita.h>
#include <math.h>

enum {
    FONT_PIXELS = 13,
    CORNER_RADIUS = 6
};

Pen pen_begin(GtkWidget *widget, cairo_t *cr, double width, double height)
{
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    const GdkRGBA light_grey = {0.93F, 0.93F, 0.93F, 1};
    const GdkRGBA dark_grey = {0.15F, 0.15F, 0.16F, 1};
    const GdkRGBA white = {1, 1, 1, 1};
    Pen pen = {
        cr,     pango_cairo_create_layout(cr), dark ? light_grey : dark_grey, dark ? dark_grey : white, width,
        height, cairo_region_create()};
    PangoFontDescription *font =
        pango_font_description_copy(pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    pango_font_description_set_absolute_size(font, FONT_PIXELS * PANGO_SCALE);
    pango_layout_set_font_description(pen.layout, font);
    pango_font_description_free(font);
    cairo_set_line_width(cr, 1);
    return pen;
}

void pen_end(Pen *pen)
{
    g_clear_object(&pen->layout);
    g_clear_pointer(&pen->labelled, cairo_region_destroy);
}

void pen_use_ink(const Pen *pen, double opacity)
{
    cairo_set_source_rgba(pen->cr, pen->ink.red, pen->ink.green, pen->ink.blue, opacity);
}

void pen_set_bold(const Pen *pen, bool bold)
{
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_weight_new(bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL));
    pango_layout_set_attributes(pen->layout, attributes);
}

double pen_text_width(const Pen *pen, const char *text)
{
    int width = 0;
    pango_layout_set_text(pen->layout, text, -1);
    pango_layout_get_pixel_size(pen->layout, &width, NULL);
    return width;
}

void pen_line(const Pen *pen, double from_x, double from_y, double to_x, double to_y)
{
    cairo_move_to(pen->cr, from_x, from_y);
    cairo_line_to(pen->cr, to_x, to_y);
    cairo_stroke(pen->cr);
}

void pen_dot(const Pen *pen, double x, double y, double radius)
{
    cairo_new_path(pen->cr);
    cairo_arc(pen->cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(pen->cr);
}

void pen_rounded_box(const Pen *pen, double x, double y, double width, double height)
{
    const double radius = CORNER_RADIUS;
    cairo_new_path(pen->cr);
    cairo_arc(pen->cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(pen->cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(pen->cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(pen->cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(pen->cr);
}

void pen_text(const Pen *pen, double x, double y, double alignment, const char *text)
{
    int width = 0;
    int height = 0;
    pango_layout_set_text(pen->layout, text, -1);
    pango_layout_get_pixel_size(pen->layout, &width, &height);
    cairo_move_to(pen->cr, round(x - alignment * width), round(y - height / 2.0));
    pango_cairo_show_layout(pen->cr, pen->layout);
    cairo_new_path(pen->cr);
}
