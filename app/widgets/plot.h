/* A widget that draws a chart, and the value of the point nearest to the pointer. */
#pragma once

#include "post/charts/chart.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_PLOT (flexure_plot_get_type())
G_DECLARE_FINAL_TYPE(FlexurePlot, flexure_plot, FLEXURE, PLOT, GtkDrawingArea)

/* The hint is shown while the chart is NULL or empty. */
void flexure_plot_show(FlexurePlot *self, Chart *chart, const char *hint);
const Chart *flexure_plot_chart(FlexurePlot *self);
