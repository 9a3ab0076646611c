/* Readies the whole mesh for the [contact] and [cohesive] sections of a case. */
#pragma once

#include "mesh/core/mesh.h"
#include "model/contact_sections.h"

/* Checks their patches, cuts the mesh open where they lie inside it, and adds a patch for each side. */
void cuts_make(const Case *problem, Mesh *mesh, Problems *problems);

/* The name of such a patch; the side is 0 or 1. */
char *cuts_side_name(const char *kind, const Section *section, int side);

/* Its patches or regions in quotes, for a message. */
char *cuts_patches_text(const Section *section);

/* The key by which the section says where it lies. */
const char *cuts_key(const Section *section);
