/* With the residual r = g - x:
 *
 *     fixed relaxation   x += w r
 *     Aitken             the same, with w = -w_last r_last . (r - r_last) / |r - r_last|^2
 *                        (Irons and Tuck 1969; Kuettler and Wall 2008)
 *     IQN-ILS            x = g + W c, where c makes |r + V c| least (Degroote, Bathe and Vierendeels 2009)
 *
 * The columns of V and W are the changes of r and g from one iteration to the next, newest first. */
#include "solvers/acceleration/accelerator.h"

#include "solvers/acceleration/least_squares.h"

#include <glib.h>
#include <math.h>

enum {
    COLUMN_LIMIT = 100
};

/* What is left of a column that the newer ones span to this share is mostly the error of the solvers, and of
 * its age. */
#define FILTER 1e-2

/* As checkpoints have it. */
typedef struct {
    double count;
    double relaxation;         /* Aitken's last */
    double ages[COLUMN_LIMIT]; /* in steps */
    double columns[];          /* that of V, of unit length, then that of W */
} Memory;

struct Accelerator {
    int size;
    AcceleratorSettings settings;
    Memory *memory;
    int observed;             /* since it began */
    double *residual, *value; /* the last r and g */
    LeastSquares *pairs;      /* in the memory */
};

static gsize memory_length(int size)
{
    return sizeof(Memory) / sizeof(double) + 2 * (gsize)size * COLUMN_LIMIT;
}

Accelerator *accelerator_new(int size, AcceleratorSettings settings)
{
    Accelerator *self = g_new0(Accelerator, 1);

    self->size = size;
    self->settings = settings;
    self->memory = (Memory *)g_new0(double, memory_length(size));
    self->pairs = least_squares_new((LeastSquaresSettings){
        size, size, COLUMN_LIMIT, FILTER, .columns = self->memory->columns, .ages = self->memory->ages});
    self->residual = g_new0(double, size);
    self->value = g_new0(double, size);
    return self;
}

void accelerator_free(Accelerator *self)
{
    least_squares_free(self->pairs);
    g_free(self->memory);
    g_free(self->residual);
    g_free(self->value);
    g_free(self);
}

double *accelerator_memory(Accelerator *self, int *length)
{
    *length = (int)memory_length(self->size);
    return (double *)self->memory;
}

static double dot(const double *a, const double *b, int count)
{
    double sum = 0.0;

    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

void accelerator_recall(Accelerator *self)
{
    self->memory->count = self->memory->count >= 0.0 ? MIN(self->memory->count, COLUMN_LIMIT) : 0.0;
    least_squares_reset(self->pairs, (int)self->memory->count);
}

void accelerator_forget(Accelerator *self)
{
    self->memory->count = self->memory->relaxation = 0.0;
    least_squares_reset(self->pairs, 0);
}

/* Aitken's factor carries over, unless it was bolder than the first. */
void accelerator_begin(Accelerator *self)
{
    Memory *memory = self->memory;

    least_squares_age(self->pairs, self->settings.reuse);
    memory->count = least_squares_count(self->pairs);
    if (!(memory->relaxation > 0.0 && memory->relaxation < self->settings.relaxation))
        memory->relaxation = self->settings.relaxation;
    self->observed = 0;
}

void accelerator_observe(Accelerator *self, const double *x, const double *g)
{
    g_autofree double *change = g_new0(double, self->size);

    for (int i = 0; i < self->size; i++)
        change[i] = g[i] - x[i] - self->residual[i];

    const double squared = self->observed++ > 0 ? dot(change, change, self->size) : 0.0;
    if (squared > 0.0 && self->settings.method == METHOD_AITKEN)
        self->memory->relaxation *= -dot(self->residual, change, self->size) / squared;
    if (squared > 0.0 && self->settings.method == METHOD_IQN_ILS) {
        const SecantPair pair = least_squares_prepend(self->pairs);

        for (int i = 0; i < self->size; i++) {
            pair.effect[i] = change[i] / sqrt(squared);
            pair.cause[i] = (g[i] - self->value[i]) / sqrt(squared);
        }
        self->memory->count = least_squares_count(self->pairs);
    }
    for (int i = 0; i < self->size; i++) {
        self->residual[i] = g[i] - x[i];
        self->value[i] = g[i];
    }
}

void accelerator_propose(Accelerator *self, double *x)
{
    const double relaxation =
        self->settings.method == METHOD_AITKEN ? self->memory->relaxation : self->settings.relaxation;

    if (self->settings.method == METHOD_IQN_ILS && least_squares_count(self->pairs) > 0) {
        memcpy(x, self->value, self->size * sizeof(double));
        least_squares_cancel(self->pairs, self->residual, x, NULL);
        self->memory->count = least_squares_count(self->pairs);
        return;
    }
    for (int i = 0; i < self->size; i++)
        x[i] = self->value[i] - (1.0 - relaxation) * self->residual[i];
}
