#include "base/integers.h"

static int compare_integers(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

void integers_sort_unique(GArray *integers)
{
    guint kept = 0;

    g_array_sort(integers, compare_integers);

    int *values = integers_of(integers);
    for (guint i = 0; i < integers->len; i++)
        if (kept == 0 || values[i] != values[kept - 1])
            values[kept++] = values[i];
    g_array_set_size(integers, kept);
}

void integers_reverse(int *values, int count)
{
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        const int value = values[low];

        values[low] = values[high];
        values[high] = value;
    }
}
