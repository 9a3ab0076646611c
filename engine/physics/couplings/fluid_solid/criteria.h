/* The thresholds that decide the course of the coupling's iteration. All are pure functions. */
#pragma once

#include <stdbool.h>

/* The residuals of the interface in one part of a step. */
typedef struct {
    int count, best_at;
    double last, first, best;
} InterfaceResiduals;

/* Takes note of one more. They start as zero. */
void coupling_record_residual(InterfaceResiduals *residuals, double residual);
bool coupling_gives_up(const InterfaceResiduals *residuals, int iteration_limit);

/* Whether the secants of one step of time hold for another. */
bool coupling_steps_are_alike(double length, double last_length);
/* Whether a one-way coupling may ignore this motion of a solid of this size. */
bool coupling_motion_is_negligible(double displacement, double size);
