/* The lesson of the open case. It moves sliders by editing the case, and solves again after each move.
 * Signals: "loaded", for another lesson; "changed", for other plots; "failed", with why the case cannot be
 * saved. */
#pragma once

#include "post/lesson/comparison.h"
#include <gio/gio.h>

typedef struct Session Session;

#define FLEXURE_TYPE_TUTOR (flexure_tutor_get_type())
G_DECLARE_FINAL_TYPE(FlexureTutor, flexure_tutor, FLEXURE, TUTOR, GObject)

FlexureTutor *flexure_tutor_new(Session *session);

/* Ends all that it has pending; the session may then go. */
void flexure_tutor_close(FlexureTutor *self);

/* Whether there is a file, sound or not. */
bool flexure_tutor_has_lesson(FlexureTutor *self);

/* NULL if there is none, or it cannot be read. */
const Lesson *flexure_tutor_lesson(FlexureTutor *self);

/* Why the lesson cannot be read, or does not fit the case; or NULL. */
char *flexure_tutor_fault(FlexureTutor *self);

/* The value is in the slider's unit. */
void flexure_tutor_move(FlexureTutor *self, const Slider *slider, double value);

/* Puts the sliders back where the case first had them. */
void flexure_tutor_reset(FlexureTutor *self);

Comparison flexure_tutor_compare(FlexureTutor *self, const LessonPlot *plot);
