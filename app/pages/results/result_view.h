/* The Results page: the picture, its timeline, and the plots below. */
#pragma once

#include "pages/lesson/lesson_runner.h"
#include "widgets/viewport.h"

#define FLEXURE_TYPE_RESULT_VIEW (flexure_result_view_get_type())
G_DECLARE_FINAL_TYPE(FlexureResultView, flexure_result_view, FLEXURE, RESULT_VIEW, AdwBin)

void flexure_result_view_attach(FlexureResultView *self, Session *session,
                                FlexureLessonRunner *lesson_runner);
FlexureViewport *flexure_result_view_viewport(FlexureResultView *self);

/* The next two clicks place the ends of the line to plot along. */
void flexure_result_view_start_line(FlexureResultView *self);
void flexure_result_view_show_lesson(FlexureResultView *self, bool shown);
