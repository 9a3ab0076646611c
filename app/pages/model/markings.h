/* How the case is drawn on the model: patches, or supports, loads and monitors, as suits the place. */
#pragma once

#include "pages/session.h"
#include "scene/model_scene.h"

typedef struct {
    Point position;
    Colour colour;
    char *text;   /* or NULL */
    bool on_face; /* hidden with the face that it lies on */
    bool joined;  /* by a line to the one before */
} Tag;

/* Paints the scene, which must have a model, and returns the Tags to draw over it. */
GArray *markings_apply(const Session *session, Scene *scene, const char *place);
