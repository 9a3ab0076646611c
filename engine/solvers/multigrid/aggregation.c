#include "solvers/multigrid/aggregation.h"

#include "base/lanes.h"
#include "base/parallel.h"
#include "solvers/multigrid/sparse_sums.h"

/* Adds A times n vectors that are zero except at one point. */
static inline void spread(int m, const BlockMatrix *A, const ColumnIndex *lower, int point, int n,
                          const double *vectors, Accumulator *sum)
{
    for (gsize k = A->upper.start[point] + 1; k < (gsize)A->upper.start[point + 1]; k++) {
        double *to = accumulator_at(sum, A->upper.item[k]);

        for (int v = 0; v < n; v++)
            block_add_transposed(A->values + k * m * m, m, m, 1.0, vectors + v * m, to + v * m);
    }
    for (int i = lower->items.start[point]; i < lower->items.start[point + 1]; i++) {
        const gsize k = lower->items.item[i];
        double *to = accumulator_at(sum, lower->row[k]);

        for (int v = 0; v < n; v++)
            block_add_product(A->values + k * m * m, m, m, 1.0, vectors + v * m, to + v * m);
    }
}

VECTORISED static void spread_any(const BlockMatrix *A, const ColumnIndex *lower, int point, int n,
                                  const double *vectors, Accumulator *sum)
{
    WITH_BLOCK_SIZE(A->block, spread, A, lower, point, n, vectors, sum);
}

/* The fine unknowns at an offset r, for a unit of each of a cluster's n: translations, then rotations. */
static void rigid_block(int components, int m, int n, Vec3 r, double *block)
{
    memset(block, 0, (gsize)m * n * sizeof(double));
    for (int v = 0; v < m; v++)
        block[v * m + v] = 1.0;
    for (int v = components; v < n; v++) {
        const Vec3 motion = vec_cross(vec_axis(components == 2 ? 2 : v - components), r);

        memcpy(block + v * m, motion.at, components * sizeof(double));
    }
}

/* P = (I - omega D^-1 A) T. A shared point keeps its row of T, which needs no other rank's part of A. */
static void build_prolongation(Coarsening *self, const Smoother *fine, const ColumnIndex *lower,
                               const Adjacency *members, int components)
{
    const BlockMatrix *A = fine->matrix;
    const int m = A->block;
    const int n = self->matrix.block;
    const double omega = 4.0 / 3.0 / smoother_spectral_radius(fine);
    g_auto(Accumulator) product = accumulator_new(A->upper.count, m * n);
    g_auto(Accumulator) column = accumulator_new(A->upper.count, m * n);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(int));
    GArray *weights = g_array_new(FALSE, FALSE, sizeof(float));
    int *start = g_new0(int, members->count + 1);

    for (int cluster = 0; cluster < members->count; cluster++) {
        for (int k = members->start[cluster]; k < members->start[cluster + 1]; k++) {
            const int point = members->item[k];
            double *block = accumulator_at(&column, point);

            rigid_block(components, m, n, vec_sub(A->position[point], self->matrix.position[cluster]), block);
            spread_any(A, lower, point, n, block, &product);
        }
        for (guint i = 0; i < product.points->len; i++) {
            const int point = g_array_index(product.points, int, i);

            for (int v = 0; !fine->shared[point] && v < n; v++)
                block_add_product(fine->inverse + (gsize)point * m * m, m, m, -omega,
                                  accumulator_at(&product, point) + v * m,
                                  accumulator_at(&column, point) + v * m);
        }
        g_array_append_vals(points, column.points->data, column.points->len);
        g_array_set_size(weights, points->len * m * n);
        for (gsize i = 0; i < (gsize)column.points->len * m * n; i++)
            g_array_index(weights, float, (gsize)start[cluster] * m * n + i) =
                (float)((double *)column.blocks->data)[i];
        start[cluster + 1] = (int)points->len;
        accumulator_empty(&product);
        accumulator_empty(&column);
    }
    self->support = (Adjacency){members->count, start, (int *)g_array_free(points, FALSE)};
    self->weights = (float *)g_array_free(weights, FALSE);
}

static inline void read_weights(const Coarsening *self, gsize item, int width, double *block)
{
    for (int i = 0; i < width; i++)
        block[i] = self->weights[item * width + i];
}

/* Adds to a row of P^T A P, from the diagonal on, what one fine point's part of its column of A P gives. */
static inline void gather(int m, const Coarsening *self, const ColumnIndex *by_point, int cluster, int point,
                          const double *product, Accumulator *row)
{
    const int n = self->matrix.block;
    double block[BLOCK_LIMIT * BLOCK_LIMIT];

    for (int i = by_point->items.start[point]; i < by_point->items.start[point + 1]; i++) {
        const int item = by_point->items.item[i];

        if (by_point->row[item] < cluster)
            continue;

        double *to = accumulator_at(row, by_point->row[item]);
        read_weights(self, item, m * n, block);
        for (int v = 0; v < n; v++)
            block_add_product(block, n, m, 1.0, product + v * m, to + v * n);
    }
}

VECTORISED static void build_matrix(Coarsening *self, const BlockMatrix *A, const ColumnIndex *lower)
{
    const int m = A->block;
    const int n = self->matrix.block;
    const int count = self->support.count;
    g_auto(ColumnIndex) by_point = column_index(&self->support, A->upper.count);
    g_auto(Accumulator) product = accumulator_new(A->upper.count, m * n);
    g_auto(Accumulator) row = accumulator_new(count, n * n);
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(int));
    GArray *values = g_array_new(FALSE, FALSE, (gsize)n * n * sizeof(double));
    int *start = g_new0(int, count + 1);
    double block[BLOCK_LIMIT * BLOCK_LIMIT] = {0};

    for (int cluster = 0; cluster < count; cluster++) {
        for (int k = self->support.start[cluster]; k < self->support.start[cluster + 1]; k++) {
            read_weights(self, k, m * n, block);
            WITH_BLOCK_SIZE(m, spread, A, lower, self->support.item[k], n, block, &product);
        }
        accumulator_at(&row, cluster);
        for (guint i = 0; i < product.points->len; i++) {
            const int point = g_array_index(product.points, int, i);

            WITH_BLOCK_SIZE(m, gather, self, &by_point, cluster, point, accumulator_at(&product, point),
                            &row);
        }
        g_array_append_vals(columns, row.points->data, row.points->len);
        g_array_append_vals(values, row.blocks->data, row.points->len);
        start[cluster + 1] = (int)columns->len;
        accumulator_empty(&product);
        accumulator_empty(&row);
    }
    self->matrix.upper = (Adjacency){count, start, (int *)g_array_free(columns, FALSE)};
    self->matrix.values = (double *)g_array_free(values, FALSE);
}

static void build(Coarsening *self, const Smoother *fine, const Adjacency *members, int components)
{
    g_auto(ColumnIndex) lower = column_index(&fine->matrix->upper, fine->matrix->upper.count);

    build_prolongation(self, fine, &lower, members, components);
    build_matrix(self, fine->matrix, &lower);
}

static inline void transfer_with(int n, int m, const Coarsening *self, bool to_coarse, const double *from,
                                 double *to)
{
    for (gsize cluster = 0; cluster < (gsize)self->support.count; cluster++) {
        double own[BLOCK_LIMIT] = {0};

        if (!to_coarse)
            memcpy(own, from + cluster * n, n * sizeof(double));
        for (int k = self->support.start[cluster]; k < self->support.start[cluster + 1]; k++) {
            const gsize point = self->support.item[k];
            double block[BLOCK_LIMIT * BLOCK_LIMIT];

            read_weights(self, k, m * n, block);
            if (to_coarse)
                block_add_product(block, n, m, 1.0, from + point * m, own);
            else
                block_add_transposed(block, n, m, 1.0, own, to + point * m);
        }
        if (to_coarse)
            memcpy(to + cluster * n, own, n * sizeof(double));
    }
}

static inline void transfer(int m, const Coarsening *self, bool to_coarse, const double *from, double *to)
{
    WITH_BLOCK_SIZE(self->matrix.block, transfer_with, m, self, to_coarse, from, to);
}

VECTORISED static void restriction(const Coarsening *self, const BlockMatrix *matrix, const double *fine,
                                   double *coarse)
{
    WITH_BLOCK_SIZE(matrix->block, transfer, self, true, fine, coarse);
}

VECTORISED static void prolongation(const Coarsening *self, const BlockMatrix *matrix, const double *coarse,
                                    double *fine)
{
    WITH_BLOCK_SIZE(matrix->block, transfer, self, false, coarse, fine);
}

const CoarseningType aggregation_coarsening = {build, restriction, prolongation};
