/* Backward differences in time: d f / dt = now f + old f_old + older f_older. */
#pragma once

typedef struct {
    double now, old, older;
} Backward;

/* Second order (BDF2) for steps of any lengths. Implicit Euler where the last length is zero, or where the
 * step has grown by more than 1 + sqrt 2, past which BDF2 amplifies what came before (Grigorieff 1983). */
static inline Backward backward_difference(double length, double last_length)
{
    const double ratio = length <= 2.414 * last_length && last_length > 0.0 ? length / last_length : 0.0;
    const double now = (1.0 + 2.0 * ratio) / ((1.0 + ratio) * length);
    const double older = ratio * ratio / ((1.0 + ratio) * length);

    return (Backward){now, -now - older, older};
}
