/* Keeps the copies of other ranks' entries in step. In an array the owned entries come first, then
 * the copies. Every function is collective. */
#pragma once

#include <glib.h>

/* Where an entry is owned. */
typedef struct {
    int rank, index;
} Origin;

typedef struct Halo Halo;

/* Entries from owned up to count are copies; origins has one for every entry. */
Halo *halo_new(int owned, int count, const Origin *origins);
/* The halo of an array that has the entries start[i] to start[i + 1] for entry i of another. */
Halo *halo_new_for_rows(Halo *rows, const int *start);
void halo_free(Halo *halo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Halo, halo_free)

/* Overwrites the copies. An entry is width doubles. */
void halo_update(Halo *halo, void *entries, int width);
/* The same in two halves. In between, the owned entries may be read. */
void halo_begin_update(Halo *halo, void *entries, int width);
void halo_end_update(Halo *halo, void *entries, int width);
/* Adds the copies to their owners' entries. */
void halo_collect(Halo *halo, void *entries, int width);

/* For every entry, its number among those of all the ranks. */
int *halo_global_numbers(Halo *halo);
