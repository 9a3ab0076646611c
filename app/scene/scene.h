/* What a viewport draws: actors and a camera, with VTK behind a C interface. */
#pragma once

#include <cairo.h>
#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef struct Scene Scene;

/* Metres in the model's frame, or a direction. */
typedef struct {
    double at[3];
} Point;

/* Logical pixels from the top left corner of the view. */
typedef struct {
    double x, y;
} Pixel;

typedef struct {
    Point origin, normal;
} Plane;

typedef struct {
    double red, green, blue;
} Colour;

typedef enum {
    SYMBOL_NONE,
    SYMBOL_ARROW,
    SYMBOL_CONE,
    SYMBOL_SPRING,
} Symbol;

double point_distance(Point a, Point b);

void scene_free(Scene *scene);
void scene_set_dark(Scene *scene, bool dark);
void scene_resize(Scene *scene, int width, int height, double pixel_scale);

/* These need the OpenGL context to be current. */
void scene_realize(Scene *scene);
void scene_unrealize(Scene *scene);
void scene_render(Scene *scene, bool smooth); /* smooth: with anti-aliasing */
void scene_blit(Scene *scene);                /* to the bound framebuffer */
cairo_surface_t *scene_capture(Scene *scene); /* what was last rendered */

bool scene_is_empty(const Scene *scene);

/* A 2-D model faces the viewer and does not tumble. */
bool scene_is_flat(const Scene *scene);

void scene_orbit(Scene *scene, Pixel shift);
void scene_pan(Scene *scene, Pixel shift);
void scene_zoom(Scene *scene, double factor, Pixel centre);
void scene_fit(Scene *scene);
void scene_look_from(Scene *scene, Point direction);

/* Has the first view show the side on which the model is cut open by these planes, with outward normals. */
void scene_face_cuts(Scene *scene, const Plane *planes, int count);

/* The point of the drawn surface under a pixel. */
bool scene_point_at(const Scene *scene, Pixel pixel, Point *point);

/* Whether no surface lies between a point and the viewer. */
bool scene_sees(const Scene *scene, Point point);

double scene_metres_per_pixel(const Scene *scene);
Pixel scene_project(const Scene *scene, Point point);

/* Where a unit vector points: x to the right, y down, z towards the viewer. */
Point scene_view_direction(const Scene *scene, Point direction);

G_END_DECLS
