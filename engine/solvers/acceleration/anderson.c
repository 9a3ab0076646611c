#include "solvers/acceleration/anderson.h"

#include "base/lanes.h"
#include "base/parallel.h"

#include <math.h>

enum {
    DEPTH = 12
};

struct Anderson {
    int length, measured;
    int calls;                              /* since it last forgot */
    double *change, *value;                 /* of the last call */
    double *changes[DEPTH], *values[DEPTH]; /* differences between calls, in a ring */
    double products[DEPTH][DEPTH];
};

Anderson *anderson_new(int length, int measured)
{
    Anderson *self = g_new(Anderson, 1);

    *self = (Anderson){length, measured, 0, g_new0(double, measured + 1), g_new0(double, length + 1)};
    for (int k = 0; k < DEPTH; k++) {
        self->changes[k] = g_new0(double, measured + 1);
        self->values[k] = g_new0(double, length + 1);
    }
    return self;
}

void anderson_free(Anderson *self)
{
    for (int k = 0; k < DEPTH; k++) {
        g_free(self->changes[k]);
        g_free(self->values[k]);
    }
    g_free(self->change);
    g_free(self->value);
    g_free(self);
}

void anderson_forget(Anderson *self)
{
    self->calls = 0;
}

/* Gauss-Jordan elimination of the normal equations; a difference that the others nearly span is left out. */
static void solve_normal_equations(const Anderson *self, int count, double *right_side)
{
    double rows[DEPTH][DEPTH];

    memcpy(rows, self->products, sizeof rows);
    for (int k = 0; k < count; k++) {
        const double scale = rows[k][k] > 1e-10 * self->products[k][k] ? 1.0 / rows[k][k] : 0.0;

        right_side[k] *= scale;
        for (int j = 0; j < count; j++)
            rows[k][j] *= scale;
        for (int i = 0; i < count; i++) {
            const double factor = i == k ? 0.0 : rows[i][k];

            right_side[i] -= factor * right_side[k];
            for (int j = 0; j < count; j++)
                rows[i][j] -= factor * rows[k][j];
        }
    }
}

/* Sums that do not wait for each other. */
static inline double dot(const double *a, const double *b, int count)
{
    double sums[8] = {0};
    int i = 0;

    for (; i + 8 <= count; i += 8)
        for (int k = 0; k < 8; k++)
            sums[k] += a[i + k] * b[i + k];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
}

VECTORISED void anderson_mix(Anderson *self, const double *x, double *g, const double *weights)
{
    const int count = MIN(self->calls, DEPTH);
    const int newest = (self->calls + DEPTH - 1) % DEPTH;
    double sums[2 * DEPTH] = {0};

    for (int i = 0; i < self->measured; i++) {
        const double change = weights[i] * (g[i] - x[i]);

        self->changes[newest][i] = change - self->change[i];
        self->change[i] = change;
    }
    for (int i = 0; i < self->length; i++) {
        self->values[newest][i] = g[i] - self->value[i];
        self->value[i] = g[i];
    }
    self->calls++;

    for (int k = 0; k < count; k++) {
        sums[k] = dot(self->changes[k], self->change, self->measured);
        sums[DEPTH + k] = dot(self->changes[k], self->changes[newest], self->measured);
    }
    parallel_sum_each(sums, 2 * DEPTH);
    for (int k = 0; k < count; k++)
        self->products[k][newest] = self->products[newest][k] = sums[DEPTH + k];
    solve_normal_equations(self, count, sums);
    for (int k = 0; k < count; k++)
        for (int i = 0; i < self->length; i++)
            g[i] -= sums[k] * self->values[k][i];
}
