/* Backward differences in time: d f / dt = now f + old f_old + older f_older. */
#pragma once

typedef struct {
    double now, old, older;
} Backward;

/* Second order (BDF2) for steps of any lengths; implicit Euler where the last length is zero. */
static inline Backward backward_difference(double length, double last_length)
{
    const double ratio = last_length > 0.0 ? length / last_length : 0.0;
    const double now = (1.0 + 2.0 * ratio) / ((1.0 + ratio) * length);
    const double older = ratio * ratio / ((1.0 + ratio) * length);

    return (Backward){now, -now - older, older};
}
