#pragma once

#include <glib.h>

/* From red, green and blue bytes, row after row. */
GBytes *png_encode(const guint8 *pixels, int width, int height);
