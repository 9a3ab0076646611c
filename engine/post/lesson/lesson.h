/* A lesson: a page of text beside a case, with sliders for its values and references for its results.
 * docs/lessons.md gives the format. */
#pragma once

#include "base/units.h"
#include "case/case.h"
#include "post/charts/chart.h"

typedef enum {
    BLOCK_TITLE,
    BLOCK_HEADING,
    BLOCK_PARAGRAPH,
    BLOCK_ITEM,
    BLOCK_EQUATION,
} BlockKind;

typedef struct {
    BlockKind kind;
    char *markup; /* escaped, with <b>, <sub> and <sup>: good for Pango and for HTML */
} Block;

typedef struct {
    const char *name, *label, *unit_name;
    char *kind, *section, *key; /* what it sets */
    char *pattern;              /* of that key's value, with {} for the number */
    Unit unit;
    double from, to, step; /* in the unit; a step of 0 leaves three digits */
    bool logarithmic;
} Slider;

typedef struct {
    const Section *section;
    const char *title, *monitor, *quantity, *along, *source;
    const Slider *slider; /* that it is plotted along, or NULL */
    GArray *points;       /* ChartPoint in SI, or NULL */
} LessonPlot;

typedef struct {
    GArray *blocks, *sliders, *plots;
    const char *field; /* to show first, or NULL */
    Document *document;
    Case *settings;
} Lesson;

/* Where the lesson of a case would be; the language may be NULL. */
char *lesson_path(const char *case_path, const char *language);

/* The lesson of a case, in the user's language if there is one; NULL if it has none. */
char *lesson_find(const char *case_path);

Lesson *lesson_load(const char *path, GError **error);
void lesson_free(Lesson *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lesson, lesson_free)

/* Whether the case has what the lesson names, and the formulas can be read. */
bool lesson_check(const Lesson *self, const Case *problem, GError **error);

/* In the slider's unit; NaN if the case does not have the key in the slider's pattern. */
double slider_read(const Slider *self, const Case *problem);

/* From 0 to 1 along the slider, and back to a round value. */
double slider_place(const Slider *self, double value);
double slider_value(const Slider *self, double place);

/* What the key becomes. */
char *slider_text(const Slider *self, double value);
