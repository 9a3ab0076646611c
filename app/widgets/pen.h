/* Drawing with Cairo in the font and colours of a widget. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    GdkRGBA ink, paper;
    double width, height;     /* of the drawing */
    cairo_region_t *labelled; /* where labels stand already */
} Pen;

Pen pen_begin(GtkWidget *widget, cairo_t *cr, double width, double height);
void pen_end(Pen *pen);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pen, pen_end)

void pen_use_ink(const Pen *pen, double opacity);
void pen_set_bold(const Pen *pen, bool bold);
double pen_text_width(const Pen *pen, const char *text);
void pen_line(const Pen *pen, double from_x, double from_y, double to_x, double to_y);
void pen_dot(const Pen *pen, double x, double y, double radius);
void pen_rounded_box(const Pen *pen, double x, double y, double width, double height);

/* Centred on y. An alignment of 0 starts the text at x, and one of 1 ends it there. */
void pen_text(const Pen *pen, double x, double y, double alignment, const char *text);
