/* Steps, and what a physics asks of the controller that divides them. */
#pragma once

#include <stdbool.h>

/* The part of the time step from start to end that lies between two fractions of it. A steady problem is
 * one step from 0 to 1, whose fractions are those of the load. */
typedef struct {
    double start, end; /* s */
    double from, to;
} Step;

static inline double step_length(const Step *step)
{
    return (step->end - step->start) * (step->to - step->from);
}

/* The time at which the part ends. */
static inline double step_time(const Step *step)
{
    return step->end - (1.0 - step->to) * (step->end - step->start);
}

typedef enum {
    /* The conditions are loaded for the end of the whole step, and approached in increments. These double
     * after one that was easy. Sizes are fractions of the step. */
    PARTS_OF_LOAD,
    /* In time each part is a step of its own, and at most twice the last, for the stability of BDF2. Sizes
     * are in seconds. */
    PARTS_OF_TIME,
} PartKind;

typedef struct {
    PartKind parts;
    double largest_part; /* as a fraction of the step */
    /* A part that fails is halved, down to this fraction of what would be taken if none failed. With 1 it is
     * not. */
    double smallest_part;
    double *next_size; /* that a part may have, or 0 for any; the physics keeps it. NULL if parts are never
                          cut. */
    const int *iterations; /* Newton's so far, which tell whether an increment was easy; NULL: all are */
    bool responds_at_once; /* a step of no length comes before the first */
} StepPolicy;
