/* The bounds past which a source is refused. docs/meshes.md states them. */
#pragma once

#include <glib.h>

enum {
    LIMIT_CELLS = 50 * 1000 * 1000, /* keeps the corners of all faces within 32-bit indices */
    LIMIT_BYTES_PER_CELL = 1000,    /* the memory that making and checking a mesh is allowed */
    LIMIT_FACE_CORNERS = 1024,
    LIMIT_CELL_FACES = 4096,
    LIMIT_SETS = 50000,
    LIMIT_SETS_OF_ELEMENT = 256,
    LIMIT_SET_MEMBERS_PER_CELL = 8,
    LIMIT_SHELLS = 1000, /* of an STL file */
    LIMIT_INCLUDED_FILES = 4096,
    LIMIT_NESTING = 32, /* of included files and of brackets */
    LIMIT_LOADING_SECONDS = 300,
    LIMIT_MESHING_SECONDS = 7200,
};

#define LIMIT_COORDINATE 1e30

int limit_cells(void);

/* Of one file after decompression. */
gsize limit_file_size(void);
