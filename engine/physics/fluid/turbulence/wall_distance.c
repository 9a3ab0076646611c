#include "physics/fluid/turbulence/wall_distance.h"

#include "base/parallel.h"

/* The discs are a k-d tree: the middle one of each range splits it, and knows the range's bounds. */
typedef struct {
    Vec3 centre, normal;
    double radius;
    Vec3 low, high;
} Disc;

enum {
    DISC_WIDTH = sizeof(Disc) / sizeof(double),
};

static Disc *gather_discs(const FvMesh *fv, int *count)
{
    int own = 0;

    for (int i = 0; i < fv->side_count; i++)
        own += fv->sides[i].kind == SIDE_WALL;
    *count = (int)parallel_sum(own);

    Disc *discs = g_new0(Disc, *count + 1);
    Disc *next = discs + parallel_offset(own);
    for (const BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++) {
        const double size = vec_norm(side->plane_area);

        if (side->kind == SIDE_WALL)
            *next++ = (Disc){side_centre(fv, side), side->normal,
                             fv->dimension == 2 ? 0.5 * size : sqrt(size / G_PI)};
    }
    parallel_sum_each((double *)discs, *count * DISC_WIDTH);
    return discs;
}

static int compare_along(gconstpointer a, gconstpointer b, gpointer axis)
{
    const double first = ((const Disc *)a)->centre.at[*(int *)axis];
    const double second = ((const Disc *)b)->centre.at[*(int *)axis];

    return (first > second) - (first < second);
}

static void build_tree(Disc *discs, int count)
{
    Vec3 low = vec3(INFINITY, INFINITY, INFINITY);
    Vec3 high = vec_scale(-1.0, low);
    int axis = 0;

    if (count == 0)
        return;
    for (const Disc *disc = discs; disc < discs + count; disc++) {
        for (int i = 0; i < 3; i++) {
            const double reach = disc->radius * sqrt(MAX(1.0 - disc->normal.at[i] * disc->normal.at[i], 0.0));

            low.at[i] = MIN(low.at[i], disc->centre.at[i] - reach);
            high.at[i] = MAX(high.at[i], disc->centre.at[i] + reach);
        }
    }
    for (int i = 1; i < 3; i++)
        axis = high.at[i] - low.at[i] > high.at[axis] - low.at[axis] ? i : axis;
    g_qsort_with_data(discs, count, sizeof(Disc), compare_along, &axis);
    discs[count / 2].low = low;
    discs[count / 2].high = high;
    build_tree(discs, count / 2);
    build_tree(discs + count / 2 + 1, count - count / 2 - 1);
}

static double squared_to_bounds(const Disc *discs, int count, Vec3 point)
{
    double sum = count > 0 ? 0.0 : INFINITY;

    for (int i = 0; count > 0 && i < 3; i++) {
        const double gap =
            MAX(discs[count / 2].low.at[i] - point.at[i], point.at[i] - discs[count / 2].high.at[i]);

        sum += gap > 0.0 ? gap * gap : 0.0;
    }
    return sum;
}

/* Lowers the least squared distance so far. */
static void search(const Disc *discs, int count, Vec3 point, double *least)
{
    if (squared_to_bounds(discs, count, point) >= *least)
        return;

    const int half = count / 2;
    const Disc *middle = discs + half;
    const Vec3 offset = vec_sub(point, middle->centre);
    const double above = vec_dot(offset, middle->normal);
    const double beside = MAX(vec_norm(vec_add_scaled(offset, -above, middle->normal)) - middle->radius, 0.0);
    const bool upper_first =
        squared_to_bounds(middle + 1, count - half - 1, point) < squared_to_bounds(discs, half, point);

    *least = MIN(*least, above * above + beside * beside);
    for (int turn = 0; turn < 2; turn++) {
        if ((turn == 0) == upper_first)
            search(middle + 1, count - half - 1, point, least);
        else
            search(discs, half, point, least);
    }
}

void wall_distances(const FvMesh *fv, double *distances)
{
    int count = 0;
    g_autofree Disc *discs = gather_discs(fv, &count);

    build_tree(discs, count);
    for (int cell = 0; cell < fv->cell_count; cell++) {
        double least = INFINITY;

        search(discs, count, fv->centre[cell], &least);
        distances[cell] = sqrt(least);
    }
}
