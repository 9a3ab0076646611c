/* The files that a case names. */
#pragma once

#include <glib.h>

/* A path as the case gives it, made absolute or relative to the working directory. */
char *path_resolve(const char *case_path, const char *path);

/* The absolute paths of a source and of the files that it includes, if it is a Gmsh script or an Abaqus deck.
 * Decks of more than `deck_limit` bytes are not searched. */
GPtrArray *path_with_inclusions(const char *path, goffset deck_limit);

/* A warning that names the file, if it lies outside the case's folder once links are followed; or NULL. */
char *path_outside_warning(const char *case_path, const char *path);
