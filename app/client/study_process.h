/* `flexure study` or `flexure report`, and how far it has come. Signals: "changed"; "finished". */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

#define FLEXURE_TYPE_STUDY_PROCESS (flexure_study_process_get_type())
G_DECLARE_FINAL_TYPE(FlexureStudyProcess, flexure_study_process, FLEXURE, STUDY_PROCESS, GObject)

FlexureStudyProcess *flexure_study_process_new(void);

/* The arguments must ask for events. */
void flexure_study_process_start(FlexureStudyProcess *self, const char *const *arguments);
void flexure_study_process_stop(FlexureStudyProcess *self);

bool flexure_study_process_is_active(FlexureStudyProcess *self);
bool flexure_study_process_succeeded(FlexureStudyProcess *self);
double flexure_study_process_fraction(FlexureStudyProcess *self);

/* What it is doing; afterwards, why it failed, or "". */
const char *flexure_study_process_text(FlexureStudyProcess *self);
