/* The faces that a section applies to. Picked faces are kept in a [patch] that the section has to itself: as
 * CAD face numbers where the mesh has them, otherwise as seed points. Both survive remeshing. */
#pragma once

#include "pages/session.h"

/* The key by which the section names its patches; NULL if it takes none, or is placed by points instead. */
const Key *patches_key(const Session *session, Address address);

/* For a [patch], its own name. */
GStrv patches_of_section(const Session *session, Address address);

/* Those of the mesh and those of the case. */
GStrv patches_known(const Session *session);

/* How many sections name the patch. */
int patches_use_count(const Session *session, const char *patch);

/* These need a model. */
FaceSet *patches_faces(const Session *session, const char *const *names);
FaceSet *patches_whole_face(const Session *session, int face, double degrees);
int patches_symmetry_planes(const Session *session, Plane planes[MOST_MIRRORS]);

/* Adds a whole face to the section's patches, or takes it out if it is there. */
void patches_toggle_face(const Session *session, Address address, int face, double degrees);

/* The [patch] that holds the section's picked faces, or NULL. */
char *patches_own(const Session *session, Address address);

/* These take the section's own patch along, and keep references to a patch true. */
void patches_remove_section(const Session *session, Address address);
void patches_rename_section(const Session *session, Address address, const char *name);
