/* Short forms of what every GObject of the app does. */
#pragma once

#include <gio/gio.h>

/* Declares a signal with no arguments. */
void object_class_add_signal(gpointer object_class, const char *name);

/* Calls handler(listener) on each emission, for as long as the listener lives. */
void object_listen(gpointer source, const char *signal, GCallback handler, gpointer listener);

/* Runs work(job) on a worker thread, then done(owner, job) on the main one. The owner lives until then. */
void object_run_job(gpointer owner, void (*work)(gpointer job), void (*done)(gpointer owner, gpointer job),
                    gpointer job);

/* Replaces a string that the caller owns with a copy of the value. */
void replace_text(char **text, const char *value);
