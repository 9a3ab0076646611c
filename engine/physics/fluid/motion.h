/* The mesh's motion: its points follow the boundary like an elastic body whose small cells are stiff (Johnson
 * and Tezduyar, 1994). The unknown is the displacement from the first shape, so a periodic motion does not
 * drift. Collective. */
#pragma once

#include "physics/fluid/flow.h"

/* NULL if no boundary has a mesh-displacement, or follows a solid. */
MeshMotion *motion_new(const Fluid *fluid);
void motion_free(MeshMotion *self);

/* Evaluates the displacements of the boundary. */
bool motion_load(MeshMotion *self, double time, GError **error);
/* Moves the points and measures the mesh. Sets what each face has swept and travelled since the last shape
 * that was accepted. Fails if a cell is turned inside out. */
bool motion_move(MeshMotion *self, FlowFace *faces, GError **error);
void motion_accept(MeshMotion *self);

/* Not collective. The domain in its present shape; only the owned cells have moved. */
const Domain *motion_domain(const MeshMotion *self);
/* Not collective. The displacement of the mesh at a place. */
Vec3 motion_at(const MeshMotion *self, Place place);
