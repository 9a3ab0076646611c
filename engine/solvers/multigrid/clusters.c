#include "solvers/multigrid/clusters.h"

#include "base/parallel.h"

enum {
    UNCLAIMED = -1
};

/* A point's neighbours are its row in two structures: the upper triangle, and its transpose. */
static bool is_unclaimed_around(const BlockMatrix *matrix, const Adjacency *halves, int point,
                                const int *cluster)
{
    for (int half = 0; half < 2; half++)
        for (int k = halves[half].start[point]; k < halves[half].start[point + 1]; k++)
            if (halves[half].item[k] < matrix->owned && cluster[halves[half].item[k]] != UNCLAIMED)
                return false;
    return true;
}

static int nearest_cluster(const BlockMatrix *matrix, const Adjacency *halves, int point, const int *cluster)
{
    double least = INFINITY;
    int nearest = UNCLAIMED;

    for (int half = 0; half < 2; half++) {
        for (int k = halves[half].start[point]; k < halves[half].start[point + 1]; k++) {
            const int other = halves[half].item[k];
            const double distance = vec_norm(vec_sub(matrix->position[other], matrix->position[point]));

            if (other < matrix->owned && cluster[other] != UNCLAIMED && distance < least) {
                least = distance;
                nearest = cluster[other];
            }
        }
    }
    return nearest;
}

/* A point with no claimed neighbour claims them all; then the rest join the nearest. Returns the count. */
static int cluster_owned_points(const BlockMatrix *matrix, int *cluster)
{
    Adjacency halves[2] = {matrix->upper, adjacency_transpose(&matrix->upper, matrix->upper.count)};
    g_autofree int *seeded = g_new0(int, matrix->upper.count + 1);
    int count = 0;

    for (int point = 0; point < matrix->owned; point++)
        seeded[point] = UNCLAIMED;
    for (int point = 0; point < matrix->owned; point++) {
        if (!is_unclaimed_around(matrix, halves, point, seeded))
            continue;
        for (int half = 0; half < 2; half++)
            for (int k = halves[half].start[point]; k < halves[half].start[point + 1]; k++)
                seeded[halves[half].item[k]] = count;
        count++;
    }
    for (int point = 0; point < matrix->owned; point++)
        cluster[point] =
            seeded[point] != UNCLAIMED ? seeded[point] : nearest_cluster(matrix, halves, point, seeded);
    adjacency_clear(&halves[1]);
    return count;
}

/* Gives the copies of points their clusters, numbered on from the owned ones. Returns where each is owned. */
static GArray *adopt_foreign_clusters(const BlockMatrix *matrix, int owned_clusters, int *cluster)
{
    const gsize points = matrix->upper.count;
    const int offset = parallel_offset(owned_clusters);
    g_autofree double(*homes)[3] = g_malloc0_n(points + 1, sizeof *homes); /* rank, index, global number */
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL); /* global number to local, plus 1 */
    GArray *origins = g_array_sized_new(FALSE, TRUE, sizeof(Origin), 1);

    for (int point = 0; point < matrix->owned; point++) {
        homes[point][0] = parallel_rank();
        homes[point][1] = cluster[point];
        homes[point][2] = offset + cluster[point];
    }
    halo_update(matrix->halo, homes, 3);
    g_array_set_size(origins, owned_clusters);
    for (gsize point = matrix->owned; point < points; point++) {
        gpointer key = GINT_TO_POINTER((int)homes[point][2]);

        if (!g_hash_table_contains(known, key)) {
            g_array_append_vals(origins, &(Origin){(int)homes[point][0], (int)homes[point][1]}, 1);
            g_hash_table_insert(known, key, GINT_TO_POINTER(origins->len));
        }
        cluster[point] = GPOINTER_TO_INT(g_hash_table_lookup(known, key)) - 1;
    }
    return origins;
}

Clusters clusters_find(const BlockMatrix *matrix)
{
    const int points = matrix->upper.count;
    g_autofree int *cluster = g_new0(int, points + 1);
    g_autofree int *each = g_new0(int, points + 1);
    Clusters clusters = {.owned = cluster_owned_points(matrix, cluster)};
    g_autoptr(GArray) origins = adopt_foreign_clusters(matrix, clusters.owned, cluster);
    const int count = (int)origins->len;

    for (int point = 0; point <= points; point++)
        each[point] = point;
    clusters.members = adjacency_transpose(&(Adjacency){points, each, cluster}, count);
    clusters.halo = halo_new(clusters.owned, count, (Origin *)origins->data);
    clusters.centre = g_new0(Vec3, count + 1);
    for (int point = 0; point < matrix->owned; point++)
        clusters.centre[cluster[point]] =
            vec_add_scaled(clusters.centre[cluster[point]],
                           1.0 / adjacency_size(&clusters.members, cluster[point]), matrix->position[point]);
    halo_update(clusters.halo, clusters.centre, 3);
    return clusters;
}
