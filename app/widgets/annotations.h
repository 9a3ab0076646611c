/* What Cairo draws over a scene. VTK's own text lacks Greek letters, and does not follow the desktop. */
#pragma once

#include "scene/scene.h"
#include "widgets/pen.h"

void annotate_triad(const Pen *pen, const Scene *scene);
void annotate_cross(const Pen *pen, Pixel at);

/* A dot with a label beside it, kept inside the view. With NULL text, the dot alone. */
void annotate_spot(const Pen *pen, Pixel at, Colour colour, const char *text);

typedef struct {
    const char *title, *unit;
    double low, high; /* in the unit */
    const Colour *colours;
    int colour_count;
    int above, below; /* how many other legends there are */
} Legend;

void annotate_legend(const Pen *pen, const Legend *legend);
