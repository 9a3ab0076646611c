/* Growing arrays of int. */
#pragma once

#include <glib.h>

static inline GArray *integers_new(void)
{
    return g_array_sized_new(FALSE, FALSE, sizeof(int), 4);
}

static inline void integers_add(GArray *integers, int value)
{
    g_array_append_val(integers, value);
}

static inline int *integers_of(const GArray *integers)
{
    return (int *)(void *)integers->data;
}

/* Gives up the array for its contents. */
static inline int *integers_steal(GArray **integers)
{
    return (int *)(void *)g_array_free(g_steal_pointer(integers), FALSE);
}

/* Sorts into rising order and drops repeats. */
void integers_sort_unique(GArray *integers);

void integers_reverse(int *values, int count);
