#include "solvers/acceleration/secant.h"

#include "base/parallel.h"

struct Secant {
    int size, capacity, count;
    double **causes;
    float **effects; /* orthonormal */
};

Secant *secant_new(int size, int capacity)
{
    Secant *self = g_new(Secant, 1);

    *self = (Secant){size, capacity, 0, g_new0(double *, capacity), g_new0(float *, capacity)};
    return self;
}

void secant_free(Secant *self)
{
    secant_forget(self);
    g_free(self->causes);
    g_free(self->effects);
    g_free(self);
}

void secant_forget(Secant *self)
{
    for (; self->count > 0; self->count--) {
        g_free(self->causes[self->count - 1]);
        g_free(self->effects[self->count - 1]);
    }
}

int secant_cancel(const Secant *self, double *cause, double *effect)
{
    for (int k = 0; k < self->count; k++) {
        double amount = 0.0;

        for (int i = 0; i < self->size; i++)
            amount += effect[i] * self->effects[k][i];
        amount = parallel_sum(amount);
        for (int i = 0; i < self->size; i++) {
            effect[i] -= amount * self->effects[k][i];
            cause[i] -= amount * self->causes[k][i];
        }
    }
    return self->count;
}

void secant_add(Secant *self, const double *cause, const double *effect)
{
    const double negligible = 1e-6; /* of the effect: what is new in it may be rounding error */
    g_autofree double *new_cause = g_new0(double, self->size + 1);
    g_autofree double *new_effect = g_new0(double, self->size + 1);

    if (self->count == self->capacity)
        secant_forget(self);
    memcpy(new_cause, cause, self->size * sizeof(double));
    memcpy(new_effect, effect, self->size * sizeof(double));
    secant_cancel(self, new_cause, new_effect);

    const double length = sqrt(parallel_dot(new_effect, new_effect, self->size));
    if (!(length > negligible * sqrt(parallel_dot(effect, effect, self->size))))
        return;
    self->effects[self->count] = g_new(float, self->size + 1);
    for (int i = 0; i < self->size; i++) {
        new_cause[i] /= length;
        self->effects[self->count][i] = (float)(new_effect[i] / length);
    }
    self->causes[self->count++] = g_steal_pointer(&new_cause);
}
