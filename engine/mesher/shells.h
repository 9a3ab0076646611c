/* The shells of Gmsh's model: the sets of faces that share curves. */
#pragma once

#include <glib.h>

int shells_count(void);

/* Makes a solid of each closed shell. One inside another is a cavity, and one inside that a solid again.
 * Returns the tags of the faces of the open ones. */
GArray *shells_fill(void);
