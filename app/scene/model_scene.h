/* The scene that shows the model while it is set up, with its patches, supports and loads. */
#pragma once

#include "scene/preview_mesh.h"

G_BEGIN_DECLS

/* How one set of faces is drawn. */
typedef struct {
    const FaceSet *faces;
    Colour colour;
    Symbol symbol;

    /* For arrows: the load at a place of the surface. The longest is drawn at a standard length. */
    Point (*load)(const void *data, Point position, Point outward_normal);
    const void *data;
    bool buried; /* the faces lie between parts, so the unmarked ones are drawn translucent */
} Marking;

Scene *model_scene_new(void);

/* The model may be NULL, and is borrowed until the next call. Clears the markings and shows all faces. */
void model_scene_show(Scene *scene, const PreviewMesh *model);
void model_scene_set_style(Scene *scene, bool edges, bool worst_cells);

/* Later markings cover earlier ones. */
void model_scene_mark(Scene *scene, const Marking *markings, int count);
void model_scene_highlight(Scene *scene, const FaceSet *faces);

/* Adds to the hidden faces; with NULL, shows all again. */
void model_scene_hide(Scene *scene, const FaceSet *faces);

/* The visible face at a pixel, or -1. In 2-D, a boundary edge close to the pixel. */
int model_scene_face_at(const Scene *scene, Pixel pixel);

G_END_DECLS
