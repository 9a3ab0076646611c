/* Cell sizes that are wanted at scattered places. Away from each, the size may grow with the distance. */
#pragma once

#include "base/tensor.h"

#include <glib.h>

typedef struct {
    Vec3 position; /* m */
    double size;   /* m */
} SizeSample;

typedef struct SizeMap SizeMap;

/* Adds the file's contents to the checksum, unless that is NULL. */
SizeMap *size_map_load(const char *path, GChecksum *checksum, GError **error);
void size_map_free(SizeMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SizeMap, size_map_free)

double size_map_at(const SizeMap *self, Vec3 position);
double size_map_largest(const SizeMap *self);

/* The file, for an array of SizeSample. */
char *size_map_text(const GArray *samples);
