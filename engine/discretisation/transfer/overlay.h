/* Two meshes of the same body, each with its own partition: where the points of one lie in the other. A point
 * keeps to its material, its body and its side of a cut. Every function is collective. */
#pragma once

#include "discretisation/transfer/location.h"

typedef struct Overlay Overlay;

/* An error unless the two have the same bodies. Both must outlive the overlay. */
Overlay *overlay_new(const Domain *from, const Domain *to, GError **error);
void overlay_free(Overlay *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Overlay, overlay_free)

/* Finds positions, each in or near the given owned cell of the mesh "to", in the cells of the mesh "from". An
 * error names one that lies further outside than faceting explains. */
Location *overlay_locate(const Overlay *self, const Vec3 *positions, const int *cells, int count,
                         GError **error);

/* The same from the given boundary faces of owned cells to boundary faces. */
Location *overlay_locate_on_faces(const Overlay *self, const Vec3 *positions, const int *faces, int count,
                                  GError **error);
