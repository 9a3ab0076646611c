/* The results folder: who may write in it, and what may be removed. For rank 0 alone. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

#define FOLDER_HISTORY "history.csv"
#define FOLDER_SERIES "fields.pvd"
#define FOLDER_SUMMARY "summary.json"
#define FOLDER_CHECKPOINT "checkpoint.bin"

/* Makes the folder if need be, and locks it until the descriptor that is returned is closed. -1 if another
 * run has it, or if results would take the place of files that Flexure did not write. */
int folder_claim(const char *folder, GError **error);

/* Whether Flexure has ever claimed it. */
bool folder_is_claimed(const char *folder);

/* Removes the files of every step after this one; with 0, all the results. */
void folder_remove_after(const char *folder, int step);

/* A file that appears whole or not at all: write to the stream, then finish, which closes it. */
FILE *atomic_file_begin(const char *path, GError **error);
bool atomic_file_finish(FILE *stream, const char *path, GError **error);
bool atomic_file_write(const char *folder, const char *name, const char *text, GError **error);

/* Sets an error from errno, and returns false. */
bool folder_write_failed(const char *path, GError **error);
