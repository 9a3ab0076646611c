/* The lesson of the open case. It moves sliders by editing the case, and solves again after each move.
 * Signals: "loaded", for another lesson; "changed", for other plots; "failed", with why the case cannot be
 * saved. */
#pragma once

#include "pages/session.h"
#include "post/lesson/comparison.h"
#include <gio/gio.h>

#define FLEXURE_TYPE_LESSON_RUNNER (flexure_lesson_runner_get_type())
G_DECLARE_FINAL_TYPE(FlexureLessonRunner, flexure_lesson_runner, FLEXURE, LESSON_RUNNER, GObject)

FlexureLessonRunner *flexure_lesson_runner_new(Session *session);

/* Ends all that it has pending; the session may then go. */
void flexure_lesson_runner_close(FlexureLessonRunner *self);

/* Whether there is a file, sound or not. */
bool flexure_lesson_runner_has_lesson(FlexureLessonRunner *self);

/* NULL if there is none, or it cannot be read. */
const Lesson *flexure_lesson_runner_lesson(FlexureLessonRunner *self);

/* Why the lesson cannot be read, or does not fit the case; or NULL. */
char *flexure_lesson_runner_fault(FlexureLessonRunner *self);

/* The value is in the slider's unit. */
void flexure_lesson_runner_move(FlexureLessonRunner *self, const Slider *slider, double value);

/* Puts the sliders back where the case first had them. */
void flexure_lesson_runner_reset(FlexureLessonRunner *self);

Comparison flexure_lesson_runner_compare(FlexureLessonRunner *self, const LessonPlot *plot);
