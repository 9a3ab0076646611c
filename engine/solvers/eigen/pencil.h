/* Two symmetric operators, as the eigensolvers see them: a stiffness K and a weight W. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The callbacks are collective. */
typedef struct {
    int size; /* doubles of a vector on this rank */
    void *context;
    void (*stiffness)(void *context, const double *x, double *force);
    void (*weight)(void *context, const double *x, double *load);
    /* K x = load, with this share of the load left over. It may spoil the load. */
    bool (*solve)(void *context, double *load, double share, double *x, GError **error);
} Pencil;
