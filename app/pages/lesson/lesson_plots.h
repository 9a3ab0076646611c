/* The plots of the lesson side by side, each with its reference. */
#pragma once

#include "pages/lesson/lesson_runner.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_LESSON_PLOTS (flexure_lesson_plots_get_type())
G_DECLARE_FINAL_TYPE(FlexureLessonPlots, flexure_lesson_plots, FLEXURE, LESSON_PLOTS, GtkBox)

void flexure_lesson_plots_attach(FlexureLessonPlots *self, Session *session,
                                 FlexureLessonRunner *lesson_runner);
