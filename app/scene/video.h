/* An Ogg Theora film, written a frame at a time. */
#pragma once

#include <cairo.h>
#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef struct Video Video;

Video *video_new(const char *path, int frames_per_second);

/* Frames are RGB24 image surfaces of one size. Returns false if the file cannot be written. */
bool video_add_frame(Video *video, cairo_surface_t *frame);

/* Completes the file. */
void video_close(Video *video);

G_END_DECLS
