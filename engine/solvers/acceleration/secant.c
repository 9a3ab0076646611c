/* First guesses by projection on earlier solutions follow Fischer (1998). */
#include "solvers/acceleration/secant.h"

#include "base/parallel.h"
#include "solvers/acceleration/least_squares.h"

/* A smaller share of an effect may be rounding error. */
#define FILTER 1e-6

struct Secant {
    int capacity;
    LeastSquares *pairs;
};

Secant *secant_new(int size, int capacity)
{
    Secant *self = g_new(Secant, 1);

    self->capacity = capacity;
    self->pairs = least_squares_new((LeastSquaresSettings){size, size, capacity, FILTER, parallel_sum_each});
    return self;
}

void secant_free(Secant *self)
{
    least_squares_free(self->pairs);
    g_free(self);
}

void secant_forget(Secant *self)
{
    least_squares_reset(self->pairs, 0);
}

int secant_cancel(Secant *self, double *cause, double *effect)
{
    least_squares_cancel(self->pairs, effect, cause, effect);
    return least_squares_count(self->pairs);
}

void secant_add(Secant *self, const double *cause, const double *effect)
{
    if (least_squares_count(self->pairs) == self->capacity)
        secant_forget(self);
    least_squares_append(self->pairs, cause, effect);
}
