/* A widget that draws a scene, and moves its camera by mouse, touchpad and keyboard. */
#pragma once

#include "scene/scene.h"
#include "widgets/pen.h"

#include <adwaita.h>

#define FLEXURE_TYPE_VIEWPORT (flexure_viewport_get_type())
G_DECLARE_FINAL_TYPE(FlexureViewport, flexure_viewport, FLEXURE, VIEWPORT, AdwBin)

/* What the owner adds to the view. The last three may be NULL. */
typedef struct {
    void (*annotate)(gpointer owner, const Pen *pen);
    void (*hover)(gpointer owner, const Pixel *pixel); /* NULL: the pointer has left, or is busy */
    void (*click)(gpointer owner, Pixel pixel);
    void (*context_menu)(gpointer owner, Pixel pixel);
    bool (*grab)(gpointer owner, Pixel pixel); /* true takes the drag from the camera */
    void (*drag)(gpointer owner, Pixel shift);
} ViewportHandlers;

/* Takes the scene. */
void flexure_viewport_attach(FlexureViewport *self, Scene *scene, const ViewportHandlers *handlers,
                             gpointer owner);
void flexure_viewport_redraw(FlexureViewport *self);
void flexure_viewport_redraw_annotations(FlexureViewport *self);

/* Prefers speed to smooth edges, as while the engine needs the processor. */
void flexure_viewport_set_hurried(FlexureViewport *self, bool hurried);

/* Says in words what is shown. */
void flexure_viewport_describe(FlexureViewport *self, const char *description);

/* The view with its annotations, as an RGB24 surface of any size. NULL if it cannot be drawn. */
cairo_surface_t *flexure_viewport_capture(FlexureViewport *self, int width, int height);

/* GTK's own OpenGL renderer is slower than Cairo where OpenGL runs in software. Call before any window. */
void viewport_choose_window_renderer(void);

/* Before GTK starts. */
void viewport_prefer_desktop_opengl(void);
