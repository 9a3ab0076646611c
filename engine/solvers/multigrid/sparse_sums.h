/* What products of sparse matrices are made with. */
#pragma once

#include "base/adjacency.h"

#include <glib.h>

/* The items of a row-wise structure, listed by their column. */
typedef struct {
    Adjacency items;
    int *row; /* of each item */
} ColumnIndex;

static inline ColumnIndex column_index(const Adjacency *rows, int columns)
{
    const int total = rows->start[rows->count];
    ColumnIndex index = {.row = g_new0(int, total + 1)};

    for (int k = 0; k <= total; k++)
        index.row[k] = k;
    index.items = adjacency_transpose(&(Adjacency){total, index.row, rows->item}, columns);
    for (int row = 0; row < rows->count; row++)
        for (int k = rows->start[row]; k < rows->start[row + 1]; k++)
            index.row[k] = row;
    return index;
}

static inline void column_index_clear(ColumnIndex *index)
{
    adjacency_clear(&index->items);
    g_free(index->row);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ColumnIndex, column_index_clear)

/* A sparse sum of blocks, by point. */
typedef struct {
    int width;
    int *slot; /* for each point, counted from 1; 0 where it has no block */
    GArray *points, *blocks;
} Accumulator;

static inline Accumulator accumulator_new(int points, int width)
{
    return (Accumulator){width, g_new0(int, points + 1), g_array_new(FALSE, FALSE, sizeof(int)),
                         g_array_new(FALSE, TRUE, width * sizeof(double))};
}

static inline void accumulator_clear(Accumulator *self)
{
    g_free(self->slot);
    g_array_unref(self->points);
    g_array_unref(self->blocks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Accumulator, accumulator_clear)

static inline void accumulator_empty(Accumulator *self)
{
    for (guint i = 0; i < self->points->len; i++)
        self->slot[g_array_index(self->points, int, i)] = 0;
    g_array_set_size(self->points, 0);
    g_array_set_size(self->blocks, 0);
}

static inline double *accumulator_at(Accumulator *self, int point)
{
    if (self->slot[point] == 0) {
        g_array_append_val(self->points, point);
        g_array_set_size(self->blocks, self->points->len);
        self->slot[point] = (int)self->points->len;
    }
    return (double *)self->blocks->data + (gsize)(self->slot[point] - 1) * self->width;
}
