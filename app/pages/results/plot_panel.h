/* The plots and the log under the results. */
#pragma once

#include "pages/lesson/lesson_runner.h"

#define FLEXURE_TYPE_PLOT_PANEL (flexure_plot_panel_get_type())
G_DECLARE_FINAL_TYPE(FlexurePlotPanel, flexure_plot_panel, FLEXURE, PLOT_PANEL, GtkBox)

void flexure_plot_panel_attach(FlexurePlotPanel *self, Session *session, FlexureLessonRunner *lesson_runner);

/* The tab is "residuals", "monitors", "line", "probe" or "log". */
void flexure_plot_panel_show(FlexurePlotPanel *self, const char *tab);

/* Adds the tab of the lesson's plots and turns to it, or takes it away. */
void flexure_plot_panel_show_lesson(FlexurePlotPanel *self, bool shown);
