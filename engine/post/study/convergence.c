#include "post/study/convergence.h"

#include <math.h>
#include <stdbool.h>

#define LEAST_ORDER 0.5 /* below it, three values cannot tell convergence from a slow growth */
#define HIGHEST_ORDER 8.0
#define SMALL_CHANGE 0.01 /* of the scale */
#define LARGE_CHANGE 0.25

/* The p of f = f0 + C h^p through three values that move one way; 0 if the changes do not shrink. */
static double observed_order(const double *h, const double *f)
{
    const double shrinking = fabs((f[1] - f[0]) / (f[2] - f[1]));
    double low = 0.0, high = HIGHEST_ORDER;

    for (int i = 0; i < 50; i++) {
        const double p = 0.5 * (low + high);

        *((pow(h[0] / h[1], p) - 1.0) / (1.0 - pow(h[2] / h[1], p)) < shrinking ? &low : &high) = p;
    }
    return low;
}

/* Whether the order is that of the method, or that of the three values before. */
static bool order_is_confirmed(const Sequence *sequence, double order)
{
    const double *f = sequence->values + sequence->count - 3;
    const bool one_way = sequence->count > 3 && (f[0] - f[-1]) * (f[1] - f[0]) > 0.0;

    return fabs(order / sequence->formal_order - 1.0) <= 0.1 ||
           (one_way &&
            fabs(observed_order(sequence->sizes + sequence->count - 4, f - 1) / order - 1.0) <= 0.1);
}

/* GCI = Fs |f2 - f1| / (r^p - 1). A last change that is smaller than the order explains is luck, so the
 * change that the order predicts from the one before stands in for it. */
static double convergence_index(const double *h, const double *f, double order, double safety)
{
    const double predicted =
        fabs(f[1] - f[0]) * (1.0 - pow(h[2] / h[1], order)) / (pow(h[0] / h[1], order) - 1.0);

    return safety * fmax(fabs(f[2] - f[1]), predicted) / (pow(h[1] / h[2], order) - 1.0);
}

Convergence convergence_judge(const Sequence *sequence)
{
    const double *h = sequence->sizes + sequence->count - 3;
    const double *f = sequence->values + sequence->count - 3;
    const double first = f[1] - f[0], last = f[2] - f[1];
    const double change = fmax(fabs(first), fabs(last));
    const Convergence none = {VERDICT_DIVERGES, NAN, NAN, NAN};

    if (!isfinite(first + last))
        return none;
    if (change <= sequence->noise)
        return (Convergence){VERDICT_SETTLED, NAN, f[2], change > 0.0 ? sequence->noise : 0.0};

    const double order = observed_order(h, f);
    const double trusted = fmin(fmax(order, LEAST_ORDER), sequence->formal_order);
    if (first * last > 0.0 && order >= LEAST_ORDER)
        return (Convergence){
            VERDICT_CONVERGES, order, f[2] + last / (pow(h[1] / h[2], order) - 1.0),
            convergence_index(h, f, trusted, order_is_confirmed(sequence, order) ? 1.25 : 3.0) +
                sequence->noise};
    if (first * last <= 0.0 && fabs(last) < fabs(first) && fabs(last) <= LARGE_CHANGE * sequence->scale)
        return (Convergence){VERDICT_OSCILLATES, NAN, f[2],
                             fmax(change, convergence_index(h, f, sequence->formal_order, 3.0))};
    if (change <= SMALL_CHANGE * sequence->scale)
        return (Convergence){VERDICT_SCATTERS, NAN, f[2], 3.0 * fmax(change, fabs(first + last))};
    return none;
}

const char *verdict_name(Verdict verdict)
{
    static const char *const names[VERDICT_COUNT] = {"settled",  "converges", "oscillates",
                                                     "scatters", "diverges",  "singular"};

    return names[verdict];
}
