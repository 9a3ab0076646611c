/* Anderson (1965), in the form with differences of Walker and Ni (2011). */
#include "solvers/acceleration/anderson.h"

#include "base/parallel.h"
#include "base/vectorised.h"
#include "solvers/acceleration/least_squares.h"

enum {
    DEPTH = 12
};

/* Its square is still well above the rounding error of the products. */
#define FILTER 1e-5

struct Anderson {
    int length, measured;
    bool called;            /* since it last forgot */
    double *change, *value; /* of the last call */
    LeastSquares *pairs;    /* differences between calls, of g and of its change */
};

Anderson *anderson_new(int length, int measured)
{
    Anderson *self = g_new(Anderson, 1);

    *self = (Anderson){length, measured, false, g_new0(double, measured + 1), g_new0(double, length + 1)};
    self->pairs =
        least_squares_new((LeastSquaresSettings){length, measured, DEPTH, FILTER, parallel_sum_each});
    return self;
}

void anderson_free(Anderson *self)
{
    least_squares_free(self->pairs);
    g_free(self->change);
    g_free(self->value);
    g_free(self);
}

void anderson_forget(Anderson *self)
{
    self->called = false;
    least_squares_reset(self->pairs, 0);
}

VECTORISED void anderson_mix(Anderson *self, const double *x, double *g, const double *weights)
{
    if (self->called) {
        const SecantPair pair = least_squares_prepend(self->pairs);

        for (int i = 0; i < self->measured; i++)
            pair.effect[i] = weights[i] * (g[i] - x[i]) - self->change[i];
        for (int i = 0; i < self->length; i++)
            pair.cause[i] = g[i] - self->value[i];
    }
    for (int i = 0; i < self->measured; i++)
        self->change[i] = weights[i] * (g[i] - x[i]);
    memcpy(self->value, g, self->length * sizeof(double));
    self->called = true;
    least_squares_cancel(self->pairs, self->change, g, NULL);
}
