#include "mesh/core/face_table.h"

enum {
    BUCKETS_PER_POINT = 4
};

FaceTable face_table_make(int point_count)
{
    FaceTable table = {integers_new(), integers_new(), g_new0(int, (gsize)BUCKETS_PER_POINT *point_count + 1),
                       integers_new()};

    integers_add(table.starts, 0);
    return table;
}

void face_table_clear(FaceTable *table)
{
    g_clear_pointer(&table->starts, g_array_unref);
    g_clear_pointer(&table->corners, g_array_unref);
    g_clear_pointer(&table->first, g_free);
    g_clear_pointer(&table->next, g_array_unref);
}

/* Buckets follow the numbering of the points, so that neighbouring cells touch neighbouring memory. */
static gsize bucket_of(const int *corners, int size)
{
    int lowest = corners[0], highest = corners[0];

    for (int k = 1; k < size; k++) {
        lowest = MIN(lowest, corners[k]);
        highest = MAX(highest, corners[k]);
    }
    return (gsize)BUCKETS_PER_POINT * highest + lowest % BUCKETS_PER_POINT;
}

int face_table_add(FaceTable *table, const int *corners, int size)
{
    int *first = &table->first[bucket_of(corners, size)];

    g_array_append_vals(table->corners, corners, size);
    integers_add(table->starts, (int)table->corners->len);
    integers_add(table->next, *first);
    *first = (int)table->next->len;
    return *first - 1;
}

static bool same_cycle(const int *a, const int *b, int size, bool *opposed)
{
    bool forward = true, backward = true;
    int shift = 0;

    while (shift < size && b[shift] != a[0])
        shift++;
    if (shift == size)
        return false;
    for (int k = 1; k < size && (forward || backward); k++) {
        forward = forward && a[k] == b[(shift + k) % size];
        backward = backward && a[k] == b[(shift + size - k) % size];
    }
    *opposed = size == 2 ? shift == 1 : backward;
    return forward || backward;
}

int face_table_find(const FaceTable *table, const int *corners, int size, bool *opposed)
{
    const int *starts = integers_of(table->starts);

    for (int face = table->first[bucket_of(corners, size)] - 1; face >= 0;
         face = integers_of(table->next)[face] - 1)
        if (starts[face + 1] - starts[face] == size &&
            same_cycle(corners, integers_of(table->corners) + starts[face], size, opposed))
            return face;
    return -1;
}
