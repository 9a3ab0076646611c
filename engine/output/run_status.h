/* Keeps the status in summary.json true when a run cannot write its last summary. Nothing here is collective.
 */
#pragma once

#include <json-glib/json-glib.h>

/* The text of a summary. Where the status is "running", it has room for a longer one. */
char *run_status_summary_text(JsonObject *summary);

/* From now until run_status_release(), a fault or SIGTERM changes the status of the summary that is there. */
void run_status_watch(const char *folder);
void run_status_release(void);

/* Sets the watched status to "failed". That needs no space on the disk. */
void run_status_fail(void);

/* For a launcher whose ranks were killed: gives the outcome to a summary that has none and is not in use. */
void run_status_conclude(const char *folder, const GError *outcome);
