/* The mesher's one way out: the stream that the engine reads. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* Takes standard output for itself, so that nothing that Gmsh or a script prints can reach the engine. */
void report_open(void);
FILE *report_stream(void);

/* Kind is one of mesher_protocol.h's words. */
void report(const char *kind, const char *format, ...) G_GNUC_PRINTF(2, 3);
G_NORETURN void report_failure(const char *format, ...) G_GNUC_PRINTF(1, 2);
G_NORETURN void report_end(void);
