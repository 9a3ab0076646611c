/* A plot of a lesson: the results, with the reference drawn over them. */
#pragma once

#include "post/charts/table.h"
#include "post/lesson/lesson.h"

/* What there is of the results. Any member may be NULL. */
typedef struct {
    const CsvTable *history;
    const CsvTable *line; /* of the plot's monitor */
    double time;          /* of the line, or of the trail's values */
    const GArray
        *trail; /* for a plot along a slider: ChartPoint of its value, in its unit, and the result, rising */
    bool per_depth;
} LessonResults;

typedef struct {
    Chart *chart;
    /* The largest difference, over the reference's largest size, or for a temperature its span. NaN
     * where the two do not meet. */
    double deviation;
} Comparison;

Comparison comparison_make(const Lesson *lesson, const LessonPlot *plot, const Case *problem,
                           const LessonResults *results);

/* From a results folder, where a slider has just the one value. */
Comparison comparison_load(const Lesson *lesson, const LessonPlot *plot, const Case *problem,
                           const char *folder);

/* A sentence, or "". */
char *comparison_text(const Comparison *comparison);

/* MONITOR.QUANTITY */
char *lesson_plot_column(const LessonPlot *plot);
