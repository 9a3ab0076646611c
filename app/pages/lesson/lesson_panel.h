/* The text of the lesson, and its sliders. */
#pragma once

#include "pages/lesson/lesson_runner.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_LESSON_PANEL (flexure_lesson_panel_get_type())
G_DECLARE_FINAL_TYPE(FlexureLessonPanel, flexure_lesson_panel, FLEXURE, LESSON_PANEL, GtkBox)

void flexure_lesson_panel_attach(FlexureLessonPanel *self, Session *session,
                                 FlexureLessonRunner *lesson_runner);
