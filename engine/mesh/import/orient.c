#include "mesh/import/orient.h"

#include "base/integers.h"

/* One side of a polygon. Its place is that of its first corner in the Adjacency. */
typedef struct {
    int low, high;
    int polygon, place;
    bool rising;
} Side;

typedef struct {
    int polygon; /* across the side, or -1 */
    bool agrees;
} Link;

static int compare_sides(const void *a, const void *b)
{
    const Side *first = a, *second = b;

    return first->low != second->low ? first->low - second->low : first->high - second->high;
}

static Side *sorted_sides(const Adjacency *polygons)
{
    const int total = polygons->start[polygons->count];
    Side *sides = g_new0(Side, total + 1);

    for (int polygon = 0; polygon < polygons->count; polygon++) {
        const int size = adjacency_size(polygons, polygon);

        for (int k = 0; k < size; k++) {
            const int from = adjacency_row(polygons, polygon)[k];
            const int to = adjacency_row(polygons, polygon)[(k + 1) % size];
            const int place = polygons->start[polygon] + k;

            sides[place] = (Side){MIN(from, to), MAX(from, to), polygon, place, from < to};
        }
    }
    qsort(sides, total, sizeof(Side), compare_sides);
    return sides;
}

static void note_fault(int *count, int *ends, const Side *side)
{
    if ((*count)++ == 0) {
        ends[0] = side->low;
        ends[1] = side->high;
    }
}

static Link *link_sides(const Adjacency *polygons, SurfaceFaults *faults)
{
    const int total = polygons->start[polygons->count];
    g_autofree Side *sides = sorted_sides(polygons);
    Link *links = g_new0(Link, total + 1);

    for (int first = 0, end = 0; first < total; first = end) {
        const Side *a = &sides[first], *b = a + 1;

        for (; end < total && compare_sides(a, &sides[end]) == 0; end++)
            links[sides[end].place].polygon = -1;
        if (end - first == 1) {
            note_fault(&faults->open_edges, faults->open, a);
        } else if (end - first > 2) {
            note_fault(&faults->crowded_edges, faults->crowded, a);
        } else {
            links[a->place] = (Link){b->polygon, a->rising != b->rising};
            links[b->place] = (Link){a->polygon, a->rising != b->rising};
        }
    }
    return links;
}

int orient_polygons(Adjacency *polygons, int *shell, SurfaceFaults *faults)
{
    *faults = (SurfaceFaults){0};

    g_autofree Link *links = link_sides(polygons, faults);
    g_autofree bool *reversed = g_new0(bool, polygons->count + 1);
    g_autofree int *stack = g_new(int, polygons->count + 1);
    int shells = 0;

    for (int polygon = 0; polygon < polygons->count; polygon++)
        shell[polygon] = -1;
    for (int seed = 0; seed < polygons->count; seed++) {
        if (shell[seed] >= 0)
            continue;
        shell[seed] = shells++;
        stack[0] = seed;
        for (int height = 1; height > 0;) {
            const int polygon = stack[--height];

            for (int place = polygons->start[polygon]; place < polygons->start[polygon + 1]; place++) {
                const int other = links[place].polygon;
                const bool wanted = reversed[polygon] == links[place].agrees;

                if (other >= 0 && shell[other] < 0) {
                    shell[other] = shell[polygon];
                    reversed[other] = wanted;
                    stack[height++] = other;
                }
                faults->one_sided |= other >= 0 && reversed[other] != wanted;
            }
        }
    }
    for (int polygon = 0; polygon < polygons->count; polygon++)
        if (reversed[polygon])
            integers_reverse(polygons->item + polygons->start[polygon], adjacency_size(polygons, polygon));
    return shells;
}
