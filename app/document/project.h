/* One open case: its text, its history of edits, what is wrong with it, and its file.
 * Signals: "changed"; "conflict", when the file changes on disk while there are unsaved edits. */
#pragma once

#include "case/case.h"
#include "document/opened_case.h"

#include <gio/gio.h>

#define FLEXURE_TYPE_PROJECT (flexure_project_get_type())
G_DECLARE_FINAL_TYPE(FlexureProject, flexure_project, FLEXURE, PROJECT, GObject)

/* Takes all that the opened case holds. */
FlexureProject *flexure_project_new(const OpenedCase *opened);

/* Removes the draft, and with it anything unsaved. */
void flexure_project_close(FlexureProject *self);

const char *flexure_project_path(FlexureProject *self);
const char *flexure_project_scratch_folder(FlexureProject *self);
char *flexure_project_results_folder(FlexureProject *self);
char *flexure_project_title(FlexureProject *self);
bool flexure_project_is_untitled(FlexureProject *self);
bool flexure_project_is_modified(FlexureProject *self);

/* These last until the next change. */
const Case *flexure_project_case(FlexureProject *self);
const Problems *flexure_project_problems(FlexureProject *self);

/* Whoever changes the document commits it afterwards. Successive commits with one tag undo as one. */
Document *flexure_project_document(FlexureProject *self);
void flexure_project_commit(FlexureProject *self, const char *tag);

bool flexure_project_can_undo(FlexureProject *self);
bool flexure_project_can_redo(FlexureProject *self);
void flexure_project_undo(FlexureProject *self);
void flexure_project_redo(FlexureProject *self);

/* An untitled case is written to its draft, where the engine can read it, and stays unsaved. */
bool flexure_project_save(FlexureProject *self, GError **error);
bool flexure_project_save_as(FlexureProject *self, const char *path, GError **error);

/* Answers a conflict in favour of the file. It can be undone. */
void flexure_project_revert(FlexureProject *self);
