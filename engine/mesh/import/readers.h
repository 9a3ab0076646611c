/* One reader for each format of mesh. They give coordinates as the file has them, and a mesh that still
 * needs mesh_finish(). */
#pragma once

#include "mesh/core/mesh.h"

typedef struct {
    const char *path;
    const GString *contents;        /* empty for a folder */
    GPtrArray *warnings;            /* takes texts */
    const char *const *conditioned; /* the patches that the case has conditions for; NULL-ended, or NULL */
} Import;

typedef Mesh *MeshReader(const Import *import, GError **error);

Mesh *gmsh_read(const Import *import, GError **error);
Mesh *foam_read(const Import *import, GError **error);
Mesh *abaqus_read(const Import *import, GError **error);
Mesh *fluent_read(const Import *import, GError **error);
Mesh *vtu_read(const Import *import, GError **error);

/* The polyMesh folder that a path means: itself, one inside a case folder, or the one around a file. */
char *foam_find_folder(const char *path);
