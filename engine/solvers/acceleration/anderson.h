/* Anderson's acceleration of a fixed-point iteration x -> g(x): the next x is the combination of the last few
 * g whose changes g - x, combined alike, are least. */
#pragma once

typedef struct Anderson Anderson;

/* Only the first entries of a vector, which are measured, count in the size of a change. */
Anderson *anderson_new(int length, int measured);
void anderson_free(Anderson *self);

void anderson_forget(Anderson *self);
/* Collective. Replaces g by the next x. */
void anderson_mix(Anderson *self, const double *x, double *g, const double *weights);
