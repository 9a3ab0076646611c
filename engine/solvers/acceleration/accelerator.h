/* Finds the fixed point of a map x -> g(x) between vectors that every rank has whole. Nothing is collective.
 */
#pragma once

#include <stdbool.h>

typedef enum {
    METHOD_IQN_ILS,
    METHOD_AITKEN,
    METHOD_FIXED_RELAXATION,
} Method;

typedef struct {
    Method method;
    double relaxation; /* of every iteration, or of those that have nothing better to go by */
    int reuse;         /* IQN-ILS: how many earlier steps it remembers */
} AcceleratorSettings;

typedef struct Accelerator Accelerator;

Accelerator *accelerator_new(int size, AcceleratorSettings settings);
void accelerator_free(Accelerator *self);

/* What it carries from one step to the next, for checkpoints; its length does not depend on the settings. */
double *accelerator_memory(Accelerator *self, int *length);
/* The memory has been overwritten. */
void accelerator_recall(Accelerator *self);
void accelerator_forget(Accelerator *self);

/* The map has changed a little, as from one step to the next. */
void accelerator_begin(Accelerator *self);
void accelerator_observe(Accelerator *self, const double *x, const double *g);
/* The x to try after the last one observed. */
void accelerator_propose(Accelerator *self, double *x);
