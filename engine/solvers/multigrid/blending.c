#include "solvers/multigrid/blending.h"

#include "base/lanes.h"
#include "solvers/multigrid/sparse_sums.h"

/* One value for each of a cluster's motions: translations, then rotations. */
typedef double Motions __attribute__((vector_size(8 * sizeof(double)), aligned(sizeof(double))));

enum {
    MOTION_LANES = 8
};

static double nearness(const BlockMatrix *A, int a, int b)
{
    const Vec3 d = vec_sub(A->position[a], A->position[b]);

    return 1.0 / vec_dot(d, d);
}

/* One step of Jacobi's method on a Laplacian of the points blurs each cluster; a point's weights still add up
 * to one. A shared point stays with its own cluster, which needs no other rank's neighbours. */
static void find_weights(Coarsening *self, const Smoother *fine, const Adjacency *lower,
                         const Adjacency *members)
{
    const double omega = 0.9; /* 4/3 over the spectral radius, which is about 1.5 on a mesh */
    const BlockMatrix *A = fine->matrix;
    const Adjacency *halves[2] = {&A->upper, lower};
    g_autofree double *totals = g_new0(double, A->upper.count + 1);
    g_auto(Accumulator) column = accumulator_new(A->upper.count, 1);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(int));
    GArray *weights = g_array_new(FALSE, FALSE, sizeof(float));
    int *start = g_new0(int, members->count + 1);

    for (int point = 0; point < A->upper.count; point++) {
        for (int k = A->upper.start[point] + 1; k < A->upper.start[point + 1]; k++) {
            totals[point] += nearness(A, point, A->upper.item[k]);
            totals[A->upper.item[k]] += nearness(A, point, A->upper.item[k]);
        }
    }
    for (int cluster = 0; cluster < members->count; cluster++) {
        for (int k = members->start[cluster]; k < members->start[cluster + 1]; k++) {
            const int point = members->item[k];

            *accumulator_at(&column, point) += fine->shared[point] ? 1.0 : 1.0 - omega;
            for (int half = 0; half < 2; half++) {
                for (int i = halves[half]->start[point]; i < halves[half]->start[point + 1]; i++) {
                    const int other = halves[half]->item[i];

                    if (other != point && !fine->shared[other])
                        *accumulator_at(&column, other) += omega * nearness(A, point, other) / totals[other];
                }
            }
        }
        g_array_append_vals(points, column.points->data, column.points->len);
        for (guint i = 0; i < column.points->len; i++)
            g_array_append_vals(weights, &(float){(float)g_array_index(column.blocks, double, i)}, 1);
        start[cluster + 1] = (int)points->len;
        accumulator_empty(&column);
    }
    self->support = (Adjacency){members->count, start, (int *)g_array_free(points, FALSE)};
    self->weights = (float *)g_array_free(weights, FALSE);
}

/* The item's block of P: a row for each of the m components. */
static inline void read_block(int m, const Coarsening *self, const BlockMatrix *A, int cluster, int item,
                              Motions *rows)
{
    const double w = self->weights[item];
    const Vec3 r =
        vec_scale(w, vec_sub(A->position[self->support.item[item]], self->matrix.position[cluster]));

    if (m == 3) {
        rows[0] = (Motions){w, 0.0, 0.0, 0.0, r.z, -r.y};
        rows[1] = (Motions){0.0, w, 0.0, -r.z, 0.0, r.x};
        rows[2] = (Motions){0.0, 0.0, w, r.y, -r.x, 0.0};
    } else {
        rows[0] = (Motions){w, 0.0, m == 2 ? -r.y : 0.0};
        rows[1] = (Motions){0.0, w, r.x};
    }
}

/* Adds A times a block of P at one point. */
static inline void spread(int m, const BlockMatrix *A, const Adjacency *lower, int point, const Motions *rows,
                          Accumulator *product)
{
    for (int k = A->upper.start[point] + 1; k < A->upper.start[point + 1]; k++) {
        Motions *to = (Motions *)accumulator_at(product, A->upper.item[k]);
        const float *block = A->singles + (gsize)k * m * m;

        for (int i = 0; i < m; i++)
            for (int j = 0; j < m; j++)
                to[i] += (double)block[j * m + i] * rows[j];
    }
    for (int n = lower->start[point]; n < lower->start[point + 1]; n++) {
        Motions *to = (Motions *)accumulator_at(product, lower->item[n]);
        int k = A->upper.start[lower->item[n]];

        while (A->upper.item[k] != point)
            k++;

        const float *block = A->singles + (gsize)k * m * m;
        for (int i = 0; i < m; i++)
            for (int j = 0; j < m; j++)
                to[i] += (double)block[i * m + j] * rows[j];
    }
}

/* Adds P^T times the product at one point, for this cluster and the later ones. */
static inline void gather(int m, const Coarsening *self, const BlockMatrix *A, const ColumnIndex *by_point,
                          int cluster, int point, const Motions *product, Accumulator *column)
{
    for (int k = by_point->items.start[point]; k < by_point->items.start[point + 1]; k++) {
        const int item = by_point->items.item[k];
        Motions rows[3] = {0};

        if (by_point->row[item] < cluster)
            continue;

        Motions *to = (Motions *)accumulator_at(column, by_point->row[item]);
        read_block(m, self, A, by_point->row[item], item, rows);
        for (int u = 0; u < m * (m + 1) / 2; u++)
            for (int i = 0; i < m; i++)
                to[u] += rows[i][u] * product[i];
    }
}

static inline void find_matrix(int m, Coarsening *self, const BlockMatrix *A, const Adjacency *lower)
{
    const int n = m * (m + 1) / 2;
    const int count = self->support.count;
    g_auto(ColumnIndex) by_point = column_index(&self->support, A->upper.count);
    g_auto(Accumulator) product = accumulator_new(A->upper.count, m * MOTION_LANES);
    g_auto(Accumulator) column = accumulator_new(count, n * MOTION_LANES);
    GArray *items = g_array_new(FALSE, FALSE, sizeof(int));
    GArray *values = g_array_new(FALSE, FALSE, (gsize)n * n * sizeof(double));
    int *start = g_new0(int, count + 1);

    for (int cluster = 0; cluster < count; cluster++) {
        for (int k = self->support.start[cluster]; k < self->support.start[cluster + 1]; k++) {
            Motions rows[3] = {0};

            read_block(m, self, A, cluster, k, rows);
            spread(m, A, lower, self->support.item[k], rows, &product);
        }
        accumulator_at(&column, cluster);
        for (guint i = 0; i < product.points->len; i++)
            gather(m, self, A, &by_point, cluster, g_array_index(product.points, int, i),
                   (Motions *)product.blocks->data + (gsize)i * m, &column);
        for (guint i = 0; i < column.points->len; i++) {
            double transposed[BLOCK_LIMIT * BLOCK_LIMIT];

            for (int entry = 0; entry < n * n; entry++)
                transposed[entry] = ((Motions *)column.blocks->data)[i * n + entry % n][entry / n];
            g_array_append_vals(values, transposed, 1);
        }
        g_array_append_vals(items, column.points->data, column.points->len);
        start[cluster + 1] = (int)items->len;
        accumulator_empty(&product);
        accumulator_empty(&column);
    }
    self->matrix.upper = (Adjacency){count, start, (int *)g_array_free(items, FALSE)};
    self->matrix.values = (double *)g_array_free(values, FALSE);
}

VECTORISED static void build(Coarsening *self, const Smoother *fine, const Adjacency *members,
                             int components G_GNUC_UNUSED)
{
    const BlockMatrix *A = fine->matrix;
    Adjacency lower = adjacency_transpose(&A->upper, A->upper.count);

    find_weights(self, fine, &lower, members);
    if (A->block == 1)
        find_matrix(1, self, A, &lower);
    else
        WITH_DIMENSION(A->block, find_matrix, self, A, &lower);
    adjacency_clear(&lower);
}

static inline Vec3 load_vector(int m, const double *values)
{
    return vec3(values[0], m > 1 ? values[1] : 0.0, m > 2 ? values[2] : 0.0);
}

static inline void restrict_with(int m, const Coarsening *self, const BlockMatrix *A, const double *fine,
                                 double *coarse)
{
    for (int cluster = 0; cluster < self->support.count; cluster++, coarse += m * (m + 1) / 2) {
        Vec3 force = {0};
        Vec3 moment = {0};

        for (int k = self->support.start[cluster]; k < self->support.start[cluster + 1]; k++) {
            const gsize point = self->support.item[k];
            const Vec3 part = vec_scale(self->weights[k], load_vector(m, fine + point * m));

            force = vec_add(force, part);
            moment =
                vec_add(moment, vec_cross(vec_sub(A->position[point], self->matrix.position[cluster]), part));
        }
        for (int i = 0; i < m * (m + 1) / 2; i++)
            coarse[i] = i < m ? force.at[i] : moment.at[m == 2 ? 2 : i - m];
    }
}

VECTORISED static void restriction(const Coarsening *self, const BlockMatrix *matrix, const double *fine,
                                   double *coarse)
{
    if (matrix->block == 1)
        restrict_with(1, self, matrix, fine, coarse);
    else
        WITH_DIMENSION(matrix->block, restrict_with, self, matrix, fine, coarse);
}

static inline void prolong_with(int m, const Coarsening *self, const BlockMatrix *A, const double *coarse,
                                double *fine)
{
    for (int cluster = 0; cluster < self->support.count; cluster++, coarse += m * (m + 1) / 2) {
        const Vec3 centre = self->matrix.position[cluster];
        const Vec3 translation = load_vector(m, coarse);
        const Vec3 rotation = m == 3 ? load_vector(m, coarse + m) : vec3(0.0, 0.0, m == 2 ? coarse[2] : 0.0);

        for (int k = self->support.start[cluster]; k < self->support.start[cluster + 1]; k++) {
            const gsize point = self->support.item[k];
            const Vec3 motion =
                m == 1 ? translation
                       : vec_add(translation, vec_cross(rotation, vec_sub(A->position[point], centre)));

            for (int i = 0; i < m; i++)
                fine[point * m + i] += self->weights[k] * motion.at[i];
        }
    }
}

VECTORISED static void prolongation(const Coarsening *self, const BlockMatrix *matrix, const double *coarse,
                                    double *fine)
{
    if (matrix->block == 1)
        prolong_with(1, self, matrix, coarse, fine);
    else
        WITH_DIMENSION(matrix->block, prolong_with, self, matrix, coarse, fine);
}

const CoarseningType blending_coarsening = {build, restriction, prolongation};
