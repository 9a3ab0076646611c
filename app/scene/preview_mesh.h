/* The surface of a meshed model, as `flexure check --preview` writes it, and sets of its faces. */
#pragma once

#include "scene/scene.h"

G_BEGIN_DECLS

typedef struct PreviewMesh PreviewMesh;

/* May be called on any thread. */
PreviewMesh *preview_mesh_load(const char *path, GError **error);
void preview_mesh_free(PreviewMesh *model);

int preview_mesh_face_count(const PreviewMesh *model);

/* The number of the CAD face that a face lies on; 0 in a mesh that has none. */
int preview_mesh_cad_face(const PreviewMesh *model, int face);
Point preview_mesh_face_centre(const PreviewMesh *model, int face);

/* It must not outlive its model. */
typedef struct FaceSet FaceSet;

FaceSet *face_set_new(const PreviewMesh *model);
void face_set_free(FaceSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FaceSet, face_set_free)

void face_set_add_patch(FaceSet *set, const char *name);
void face_set_add_cad_face(FaceSet *set, int number);

/* The face nearest to the seed, and all reached from it without a bend of the angle (radians) or more. */
void face_set_add_smooth(FaceSet *set, Point seed, double angle);

/* The outside of the region that the face belongs to. */
void face_set_add_part(FaceSet *set, int face);

/* Where two regions touch, by their places in the list. */
void face_set_add_between(FaceSet *set, int region, int other_region);

bool face_set_contains(const FaceSet *set, int face);
/* Whether any of its faces belongs to the region of this one. */
bool face_set_is_on_part(const FaceSet *set, int face);

/* A point of the set near its middle. False for an empty set. */
bool face_set_anchor(const FaceSet *set, Point *anchor);

/* The planes that the faces lie in, if there are no more than `most`; otherwise none. Returns how many. */
int face_set_planes(const FaceSet *set, Plane *planes, int most);

G_END_DECLS
