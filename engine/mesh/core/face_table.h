/* Faces that can be found again by their corners, whichever corner comes first and in either direction. */
#pragma once

#include "base/integers.h"

#include <stdbool.h>

typedef struct {
    GArray *starts, *corners; /* int, as in an Adjacency */
    int *first;               /* the faces of one bucket form a chain, counted from 1 */
    GArray *next;
} FaceTable;

FaceTable face_table_make(int point_count);
void face_table_clear(FaceTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FaceTable, face_table_clear)

int face_table_add(FaceTable *table, const int *corners, int size);

/* The face, or -1. Opposed tells whether it was added with its corners running the other way. */
int face_table_find(const FaceTable *table, const int *corners, int size, bool *opposed);
