/* The ways in which a case comes to be open. All of these read files, so they belong on a worker thread. */
#pragma once

#include "case/document.h"
#include "document/draft.h"

typedef struct {
    Draft *draft;
    Document *document;
    char *path;       /* absolute; inside the draft's folder until the case is first saved */
    char *saved_text; /* what counts as unchanged */
} OpenedCase;

/* A case file; or, for any other file, a new case that has it as its geometry. */
bool opened_case_load(OpenedCase *opened, const char *path, GError **error);

/* A copy of the example or starter in a folder. */
bool opened_case_copy(OpenedCase *opened, const char *folder, GError **error);

/* Takes the draft. */
bool opened_case_restore(OpenedCase *opened, Draft *draft, GError **error);

bool path_is_case_file(const char *path);
