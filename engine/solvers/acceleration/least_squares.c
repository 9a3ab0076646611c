/* V = Q R, where R^T is the Cholesky factor of V^T V and Q is never formed: a new pair costs one product with
 * each column. The filter is the QR2 of Haelterman, Bogaers, Scheufele, Uekermann and Mehl (2016). */
#include "solvers/acceleration/least_squares.h"

#include "base/vectorised.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

/* A pair keeps its slot while its place in the order changes. */
struct LeastSquares {
    LeastSquaresSettings settings;
    int count;
    int factorised;   /* leading pairs that have their row of the factor */
    int *slot;        /* for each place; the free ones follow */
    double **own;     /* for each slot, unless the settings have the columns */
    bool *measured;   /* for each slot: its products are known */
    double *products; /* V^T V, by slots */
    double *factor;   /* R^T, by places */
    double *ages;     /* by places */
};

LeastSquares *least_squares_new(LeastSquaresSettings settings)
{
    const gsize capacity = settings.capacity;
    LeastSquares *self = g_new0(LeastSquares, 1);

    self->settings = settings;
    self->slot = g_new(int, capacity);
    self->own = g_new0(double *, capacity);
    self->measured = g_new0(bool, capacity);
    self->products = g_new0(double, capacity *capacity);
    self->factor = g_new0(double, capacity *capacity);
    self->ages = settings.ages ? settings.ages : g_new0(double, capacity);
    for (int k = 0; k < settings.capacity; k++)
        self->slot[k] = k;
    return self;
}

void least_squares_free(LeastSquares *self)
{
    for (int k = 0; k < self->settings.capacity; k++)
        g_free(self->own[k]);
    if (!self->settings.ages)
        g_free(self->ages);
    g_free(self->slot);
    g_free(self->own);
    g_free(self->measured);
    g_free(self->products);
    g_free(self->factor);
    g_free(self);
}

int least_squares_count(const LeastSquares *self)
{
    return self->count;
}

void least_squares_reset(LeastSquares *self, int count)
{
    g_assert(count == 0 || (self->settings.columns && count <= self->settings.capacity));
    self->count = count;
    self->factorised = 0;
    memset(self->measured, 0, self->settings.capacity * sizeof(bool));
}

void least_squares_age(LeastSquares *self, int oldest)
{
    for (int place = 0; place < self->count; place++)
        self->ages[place]++;
    while (self->count > 0 && self->ages[self->count - 1] > oldest)
        self->count--;
    self->factorised = MIN(self->factorised, self->count);
}

static gsize pair_length(const LeastSquares *self)
{
    return (gsize)self->settings.effect_size + self->settings.cause_size;
}

static SecantPair pair_at(const LeastSquares *self, int place)
{
    double *start = self->settings.columns ? self->settings.columns + place * pair_length(self)
                                           : self->own[self->slot[place]];

    return (SecantPair){start + self->settings.effect_size, start};
}

/* What stood at the place to is lost, and its slot is free at from. */
static void move_pair(LeastSquares *self, int from, int to)
{
    const int freed = self->slot[to];

    if (self->settings.columns && from != to)
        memcpy(pair_at(self, to).effect, pair_at(self, from).effect, pair_length(self) * sizeof(double));
    self->ages[to] = self->ages[from];
    self->slot[to] = self->slot[from];
    self->slot[from] = freed;
}

static SecantPair open_pair(LeastSquares *self, int place)
{
    const int slot = self->slot[place];

    if (!self->settings.columns && !self->own[slot])
        self->own[slot] = g_new(double, pair_length(self) + 1);
    self->measured[slot] = false;
    self->ages[place] = 0.0;
    return pair_at(self, place);
}

SecantPair least_squares_prepend(LeastSquares *self)
{
    self->count = MIN(self->count + 1, self->settings.capacity);
    self->factorised = 0;
    for (int place = self->count - 1; place > 0; place--)
        move_pair(self, place - 1, place);
    return open_pair(self, 0);
}

/* Sums that do not wait for each other. */
VECTORISED static double dot(const double *a, const double *b, int count)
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

VECTORISED static void subtract(double *restrict from, double amount, const double *restrict term, int count)
{
    for (int i = 0; i < count; i++)
        from[i] -= amount * term[i];
}

static void sum_each(const LeastSquares *self, double *values, int count)
{
    if (self->settings.sum_each && count > 0)
        self->settings.sum_each(values, count);
}

static double squared_length(const LeastSquares *self, const double *effect)
{
    double squared = dot(effect, effect, self->settings.effect_size);

    sum_each(self, &squared, 1);
    return squared;
}

/* V^T effect. */
static void project(const LeastSquares *self, const double *effect, double *products)
{
    for (int place = 0; place < self->count; place++)
        products[place] = dot(pair_at(self, place).effect, effect, self->settings.effect_size);
    sum_each(self, products, self->count);
}

static double *product_of(const LeastSquares *self, int place, int other)
{
    return self->products + (gsize)self->slot[place] * self->settings.capacity + self->slot[other];
}

static double *factor_row(const LeastSquares *self, int place)
{
    return self->factor + (gsize)place * self->settings.capacity;
}

static void measure_new_pairs(LeastSquares *self)
{
    double products[self->settings.capacity];

    for (int place = 0; place < self->count; place++) {
        if (self->measured[self->slot[place]])
            continue;
        project(self, pair_at(self, place).effect, products);
        for (int other = 0; other < self->count; other++)
            *product_of(self, place, other) = *product_of(self, other, place) = products[other];
        self->measured[self->slot[place]] = true;
    }
}

static bool passes_filter(const LeastSquares *self, double new_squared, double whole_squared)
{
    return new_squared > self->settings.filter * self->settings.filter * whole_squared;
}

static void factorise(LeastSquares *self)
{
    int kept = self->factorised;

    measure_new_pairs(self);
    for (int place = kept; place < self->count; place++) {
        const double whole = *product_of(self, place, place);
        double *row = factor_row(self, kept);

        for (int k = 0; k < kept; k++)
            row[k] =
                (*product_of(self, place, k) - dot(row, factor_row(self, k), k)) / factor_row(self, k)[k];

        const double left = whole - dot(row, row, kept);
        if (!passes_filter(self, left, whole))
            continue;
        row[kept] = sqrt(left);
        move_pair(self, place, kept++);
    }
    self->count = self->factorised = kept;
}

/* R^T R c = V^T r. */
void least_squares_cancel(LeastSquares *self, const double *effect, double *cause, double *remainder)
{
    double c[self->settings.capacity];

    factorise(self);
    project(self, effect, c);
    for (int j = 0; j < self->count; j++)
        c[j] = (c[j] - dot(factor_row(self, j), c, j)) / factor_row(self, j)[j];
    for (int j = self->count - 1; j >= 0; j--) {
        c[j] /= factor_row(self, j)[j];
        subtract(c, c[j], factor_row(self, j), j);
        subtract(cause, c[j], pair_at(self, j).cause, self->settings.cause_size);
        if (remainder)
            subtract(remainder, c[j], pair_at(self, j).effect, self->settings.effect_size);
    }
}

void least_squares_append(LeastSquares *self, const double *cause, const double *effect)
{
    g_assert(self->count < self->settings.capacity);
    factorise(self);

    const SecantPair pair = open_pair(self, self->count);
    memcpy(pair.cause, cause, self->settings.cause_size * sizeof(double));
    memcpy(pair.effect, effect, self->settings.effect_size * sizeof(double));
    least_squares_cancel(self, effect, pair.cause, pair.effect);
    if (passes_filter(self, squared_length(self, pair.effect), squared_length(self, effect)))
        self->count++;
}
