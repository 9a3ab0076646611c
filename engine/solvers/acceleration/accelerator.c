/* With the residual r = g - x:
 *
 *     fixed relaxation   x += w r
 *     Aitken             the same, with w = -w_last r_last . (r - r_last) / |r - r_last|^2
 *     IQN-ILS            x = g + W c, where c makes |r + V c| least (Degroote, Bathe and Vierendeels 2009)
 *
 * The columns of V and W are the changes of r and g from one iteration to the next, newest first. */
#include "solvers/acceleration/accelerator.h"

#include <glib.h>
#include <math.h>

enum {
    COLUMN_LIMIT = 100
};

typedef struct {
    double count;
    double relaxation;         /* Aitken's last */
    double ages[COLUMN_LIMIT]; /* in steps */
    double columns[];          /* that of V, then that of W */
} Memory;

struct Accelerator {
    int size;
    AcceleratorSettings settings;
    Memory *memory;
    int observed;                                /* since it began */
    double *residual, *value;                    /* the last r and g */
    double products[COLUMN_LIMIT][COLUMN_LIMIT]; /* V^T V */
    double factor[COLUMN_LIMIT][COLUMN_LIMIT];   /* its lower Cholesky factor, which is R^T of V = Q R */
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
    self->residual = g_new0(double, size);
    self->value = g_new0(double, size);
    return self;
}

void accelerator_free(Accelerator *self)
{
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

static int column_count(const Accelerator *self)
{
    return (int)self->memory->count;
}

static double *column(const Accelerator *self, int index)
{
    return self->memory->columns + 2 * (gsize)self->size * index;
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
    for (int j = 0; j < column_count(self); j++)
        for (int k = 0; k <= j; k++)
            self->products[j][k] = dot(column(self, j), column(self, k), self->size);
}

void accelerator_forget(Accelerator *self)
{
    self->memory->count = self->memory->relaxation = 0.0;
}

/* Aitken's factor carries over, unless it was bolder than the first. */
void accelerator_begin(Accelerator *self)
{
    Memory *memory = self->memory;

    for (int k = 0; k < column_count(self); k++)
        memory->ages[k]++;
    while (memory->count > 0.0 && memory->ages[column_count(self) - 1] > self->settings.reuse)
        memory->count--;
    if (!(memory->relaxation > 0.0 && memory->relaxation < self->settings.relaxation))
        memory->relaxation = self->settings.relaxation;
    self->observed = 0;
}

/* Makes room for a first column. */
static void shift_columns(Accelerator *self)
{
    const int kept = MIN(column_count(self), COLUMN_LIMIT - 1);

    memmove(column(self, 1), column(self, 0), 2 * sizeof(double) * self->size * kept);
    memmove(self->memory->ages + 1, self->memory->ages, kept * sizeof(double));
    for (int j = kept; j > 0; j--)
        memcpy(&self->products[j][1], &self->products[j - 1][0], j * sizeof(double));
    self->memory->ages[0] = 0.0;
    self->memory->count = kept + 1;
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
        shift_columns(self);
        for (int i = 0; i < self->size; i++) {
            column(self, 0)[i] = change[i] / sqrt(squared);
            column(self, 0)[self->size + i] = (g[i] - self->value[i]) / sqrt(squared);
        }
        for (int j = 0; j < column_count(self); j++)
            self->products[j][0] = dot(column(self, j), column(self, 0), self->size);
    }
    for (int i = 0; i < self->size; i++) {
        self->residual[i] = g[i] - x[i];
        self->value[i] = g[i];
    }
}

/* Factorises, and drops each column that the newer ones nearly span: what is left of it is mostly the error
 * of the solvers, and of its age. The columns have unit length. */
static void filter_columns(Accelerator *self)
{
    const double least = 1e-2;
    int origin[COLUMN_LIMIT];
    int kept = 0;

    for (int j = 0; j < column_count(self); j++) {
        double *row = self->factor[kept];

        for (int k = 0; k < kept; k++)
            row[k] = (self->products[j][origin[k]] - dot(row, self->factor[k], k)) / self->factor[k][k];

        const double left = self->products[j][j] - dot(row, row, kept);
        if (!(left > least * least))
            continue;
        row[kept] = sqrt(left);
        origin[kept++] = j;
    }
    for (int j = 0; j < kept; j++) {
        if (origin[j] == j)
            continue;
        memcpy(column(self, j), column(self, origin[j]), 2 * sizeof(double) * self->size);
        self->memory->ages[j] = self->memory->ages[origin[j]];
        for (int k = 0; k <= j; k++)
            self->products[j][k] = self->products[origin[j]][origin[k]];
    }
    self->memory->count = kept;
}

static void step_quasi_newton(Accelerator *self, double *x)
{
    double c[COLUMN_LIMIT] = {0};

    filter_columns(self);

    const int count = column_count(self);
    for (int j = 0; j < count; j++)
        c[j] = (-dot(column(self, j), self->residual, self->size) - dot(self->factor[j], c, j)) /
               self->factor[j][j];
    for (int j = count - 1; j >= 0; j--) {
        for (int k = j + 1; k < count; k++)
            c[j] -= self->factor[k][j] * c[k];
        c[j] /= self->factor[j][j];
    }
    memcpy(x, self->value, self->size * sizeof(double));
    for (int j = 0; j < count; j++)
        for (int i = 0; i < self->size; i++)
            x[i] += c[j] * column(self, j)[self->size + i];
}

void accelerator_propose(Accelerator *self, double *x)
{
    const double relaxation =
        self->settings.method == METHOD_AITKEN ? self->memory->relaxation : self->settings.relaxation;

    if (self->settings.method == METHOD_IQN_ILS && column_count(self) > 0) {
        step_quasi_newton(self, x);
        return;
    }
    for (int i = 0; i < self->size; i++)
        x[i] = self->value[i] - (1.0 - relaxation) * self->residual[i];
}
