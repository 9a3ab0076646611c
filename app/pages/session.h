/* All that belongs to one open case. Its window owns it, and the window's widgets borrow it. */
#pragma once

#include "client/preview.h"
#include "client/results.h"
#include "client/run.h"
#include "client/study_process.h"
#include "document/edits.h"
#include "document/project.h"
#include "scene/presenter.h"
#include "scene/preview_mesh.h"

typedef struct {
    FlexureProject *project;
    FlexurePreview *preview;
    FlexureRun *run;
    FlexureResults *results;
    FlexurePresenter *presenter;
    FlexureStudyProcess *study_process;
    int ranks;            /* of the last run */
    char *submitted_text; /* the case as it was last given to the engine */
    char *solved_text;    /* the case that the results belong to; NULL if they are from before this session */
} Session;

Session *session_new(const OpenedCase *opened);

/* Stops the engine and removes the draft. The objects stay usable until the session is freed. */
void session_close(Session *session);
void session_free(Session *session);

/* Saves the case and starts the engine on it. */
bool session_run(Session *session, int ranks, bool resume, GError **error);

/* The results of an untitled case move with it. */
bool session_save_as(Session *session, const char *path, GError **error);

bool session_results_are_stale(const Session *session);

/* The wanted name, with a number after it if a section of the kind or a patch has it already. */
char *session_unused_name(const Session *session, const char *kind, const char *wanted);
