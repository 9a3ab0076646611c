/* The scene that shows a picture of the results. */
#pragma once

#include "scene/result_picture.h"

G_BEGIN_DECLS

Scene *result_scene_new(void);

/* Takes the picture, which may be NULL. */
void result_scene_show(Scene *scene, ResultPicture *picture);

/* Evenly spaced colours, from the low end of the picture's range, or its second, to the high. */
void result_scene_set_colours(Scene *scene, bool second, const Colour *colours, int count);

/* The value under a pixel, and the undeformed place in the solved model that it belongs to. */
bool result_scene_probe(const Scene *scene, Pixel pixel, double *value, Point *rest_position);

G_END_DECLS
