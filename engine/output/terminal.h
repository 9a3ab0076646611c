/* Shows events to a person: a bar that is redrawn on a terminal, or a few lines in a log. */
#pragma once

#include <json-glib/json-glib.h>

/* Says whether the user's standard output is a terminal, since mpiexec gives every rank one of its own. */
#define TERMINAL_VARIABLE "FLEXURE_TERMINAL"

typedef struct Terminal Terminal;

Terminal *terminal_new(void);
void terminal_free(Terminal *self);
void terminal_show(Terminal *self, JsonObject *event);
