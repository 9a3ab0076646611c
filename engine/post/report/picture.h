/* Pictures of a result, drawn with no display and no OpenGL. */
#pragma once

#include "post/study/snapshot.h"

typedef struct {
    const char *field;  /* for the colours; NULL draws the mesh */
    double low, high;   /* of the colours */
    const char *motion; /* the vector field that deforms it, or NULL */
    double scale;       /* of the motion */
    int width;          /* pixels; the height follows the shape */
} PictureRequest;

enum {
    PICTURE_BANDS = 16
};

/* A PNG file. A 3-D body is seen from two opposite sides, with y upwards. */
GBytes *picture_draw(const Snapshot *snapshot, const PictureRequest *request);

/* 0xRRGGBB, from the lowest band to the highest. */
guint32 picture_colour(int band);
