/* The shells of Gmsh's model: the sets of faces that share curves. */
#pragma once

int shells_count(void);

/* Makes a solid of each closed shell. One inside another is a cavity, and one inside that a solid again. */
void shells_fill(void);
