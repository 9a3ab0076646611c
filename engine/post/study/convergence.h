/* How a number behaves as the mesh or the time step is refined: Richardson extrapolation, and Roache's grid
 * convergence index as its error band. docs/studies.md gives the rules. */
#pragma once

typedef enum {
    VERDICT_SETTLED,   /* changes by no more than the solver's tolerance */
    VERDICT_CONVERGES, /* from one side */
    VERDICT_OSCILLATES,
    VERDICT_SCATTERS, /* no trend, but the changes are small */
    VERDICT_DIVERGES,
    VERDICT_SINGULAR, /* known from the error map, not from the values */
    VERDICT_COUNT,
} Verdict;

typedef struct {
    int count;            /* at least three */
    const double *sizes;  /* of the cells or steps, falling */
    const double *values; /* one for each */
    double formal_order;  /* the highest order that the band relies on */
    double scale;         /* what counts as large for this kind of value */
    double noise;         /* the solver's own error */
} Sequence;

/* Each number is NaN where there is none. */
typedef struct {
    Verdict verdict;
    double order, estimate;
    double band; /* a half-width about the last value */
} Convergence;

Convergence convergence_judge(const Sequence *sequence);

/* As study.json spells it. */
const char *verdict_name(Verdict verdict);
