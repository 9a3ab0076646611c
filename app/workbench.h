/* What a window shows while a case is open: the pages, and the actions that edit, run and export. */
#pragma once

#include "pages/lesson/lesson_runner.h"

#define FLEXURE_TYPE_WORKBENCH (flexure_workbench_get_type())
G_DECLARE_FINAL_TYPE(FlexureWorkbench, flexure_workbench, FLEXURE, WORKBENCH, GtkBox)

/* Adds its actions to the window's. */
GtkWidget *flexure_workbench_new(Session *session, FlexureLessonRunner *lesson_runner, GActionMap *window);
