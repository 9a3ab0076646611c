/* Whether each region of the mesh is solid or fluid. That follows from the law of its material. */
#pragma once

#include "pages/session.h"

/* That of a region with no material. */
#define NO_MEDIUM MEDIUM_COUNT

Medium regions_medium(const Session *session, const char *region);

/* Switches that physics on, gives the region a material of it, and commits. Returns whether a material that
 * was left with no region has been removed. */
bool regions_set_medium(const Session *session, const char *region, Medium medium);

/* In a case with both physics, a new material takes the regions of the one fluid, or of a solid that is still
 * blank, which is removed. Returns whether it did; it does not commit. */
bool regions_hand_over(const Session *session, const char *material, Medium medium);

/* These need a model: the faces between a fluid and a solid region, and the patches that make up just those.
 */
FaceSet *regions_interface(const Session *session);
GStrv regions_interface_patches(const Session *session, const FaceSet *interface);
