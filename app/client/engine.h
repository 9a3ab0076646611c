/* The engine as a subprocess. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* Starts `flexure ARGUMENTS` with pipes for its output and errors. It is stopped if the app dies. */
GSubprocess *engine_start(const char *const *arguments, GError **error);

/* The same for `run` on one rank, but it only loads its libraries and then waits, to be released or
 * dismissed. NULL, and false, if it is not there. */
GSubprocess *engine_stand_by(const char *const *arguments);
bool engine_release(GSubprocess *process);
void engine_dismiss(GSubprocess *process);

/* Asks it to stop, and kills it if it has not done so in two minutes. */
void engine_stop(GSubprocess *process);

/* Why a process that has ended gave no answer, from its errors or else from the way that it ended. */
char *engine_explain_failure(GSubprocess *process, const char *errors);

/* The parts of the first "case.flx:14: [material steel] key: MESSAGE" in a text. Those it lacks are NULL. */
typedef struct {
    char *kind, *name, *key;
    char *message; /* the whole text, with no file names and line numbers */
} EngineDiagnostic;

EngineDiagnostic engine_diagnostic_parse(const char *text);
void engine_diagnostic_clear(EngineDiagnostic *diagnostic);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EngineDiagnostic, engine_diagnostic_clear)
