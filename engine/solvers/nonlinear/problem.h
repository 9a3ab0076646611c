/* A system of equations r(u) = 0, as Newton's method and its line searches see it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    double norm; /* not finite where u is outside the domain of r */
    double load; /* what the norm is judged against */
} ResidualSize;

/* The callbacks are collective. */
typedef struct {
    int size; /* doubles of each vector on this rank */
    double *u, *residual, *correction;
    void *context;

    /* Sets the residual from u. */
    ResidualSize (*evaluate)(void *context);
    /* Makes the tangent K that of the last residual. */
    void (*linearise)(void *context);
    /* K correction = residual, with this share of the residual left over. */
    bool (*solve)(void *context, double reduction, GError **error);
    /* After a step, which the correction still holds. */
    bool (*converged)(void *context);
} NonlinearProblem;
