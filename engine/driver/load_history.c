#include "driver/load_history.h"

#include "base/text.h"
#include "mesh/search/distance.h"

#include <glib/gi18n-lib.h>

/* Both are fractions of a value's range. A table's corner that lies nearer than the first to the straight
 * line across its step is left out, so that a densely sampled smooth curve costs no steps. */
static const double negligible_corner = 1e-3;
/* A sine's peak is missed by less with seven steps to a period, and by more with six. */
static const double tolerated_miss = 0.06;

enum {
    DIVIDED_STEP_PARTS = 24, /* at least */
    PLACE_COUNT = 3,
    SAMPLE_COUNT = 10000, /* over the whole run, and at least three in each step that is looked at */
};

/* One value at one place. */
typedef struct {
    const Value *value;
    Vec3 position;
    double range;
} Signal;

struct LoadHistory {
    const Model *model;
    int step_count;
    GArray *signals, *corners;
};

/* NaN where it has no value; the run reports that if it matters. */
static Vec3 signal_at(const Signal *signal, double time)
{
    Vec3 result;

    return value_evaluate(signal->value, signal->position, time, &result, NULL) ? result
                                                                                : vec3(NAN, NAN, NAN);
}

static void widen(Vec3 *low, Vec3 *high, Vec3 value)
{
    for (int i = 0; i < 3; i++) {
        low->at[i] = fmin(low->at[i], value.at[i]);
        high->at[i] = fmax(high->at[i], value.at[i]);
    }
}

/* The fractional parts of multiples of the golden ratio, which no period of a load falls in with. */
static double scattered(int k)
{
    return fmod((k + 1) * 0.6180339887498949, 1.0);
}

static double range_of(const LoadHistory *self, const Signal *signal, double end_time)
{
    Vec3 low = signal_at(signal, 0.0), high = low;

    for (guint i = 0; i < self->corners->len; i++)
        widen(&low, &high, signal_at(signal, CLAMP(g_array_index(self->corners, double, i), 0.0, end_time)));
    widen(&low, &high, signal_at(signal, end_time));
    for (int k = 0; value_has_time_expression(signal->value) && k < SAMPLE_COUNT; k++)
        widen(&low, &high, signal_at(signal, scattered(k) * end_time));
    return vec_distance(low, high);
}

LoadHistory *load_history_new(const Model *model, double end_time, int step_count)
{
    const DomainSize *size = &model->domain->size;
    g_autoptr(GPtrArray) values = model->transient ? case_values_in_time(model->problem) : g_ptr_array_new();
    LoadHistory *self = g_new(LoadHistory, 1);

    *self = (LoadHistory){model, step_count, g_array_new(FALSE, FALSE, sizeof(Signal)),
                          case_time_corners(model->problem)};
    for (guint i = 0; i < values->len; i++) {
        for (int place = 0; place < (value_varies_in_space(values->pdata[i]) ? PLACE_COUNT : 1); place++) {
            Signal signal = {values->pdata[i], size->lowest};

            for (int axis = 0; axis < 3; axis++)
                signal.position.at[axis] +=
                    scattered(place + 5 * axis) * (size->highest.at[axis] - size->lowest.at[axis]);
            signal.range = range_of(self, &signal, end_time);
            if (signal.range > 0.0)
                g_array_append_val(self->signals, signal);
        }
    }
    return self;
}

void load_history_free(LoadHistory *self)
{
    g_array_unref(self->signals);
    g_array_unref(self->corners);
    g_free(self);
}

/* The first corner after a time. */
static guint corner_after(const LoadHistory *self, double time)
{
    guint low = 0, high = self->corners->len;

    while (low < high) {
        const guint middle = (low + high) / 2;

        if (g_array_index(self->corners, double, middle) > time)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The corner that lies farthest from the straight line, or NaN if none is worth a step. */
static double worst_corner(const LoadHistory *self, double start, double end)
{
    const double sliver = 1e-9 * end; /* a corner this near to an end is on it */
    double worst = NAN, farthest = negligible_corner;

    for (guint i = corner_after(self, start + sliver);
         i < self->corners->len && g_array_index(self->corners, double, i) < end - sliver; i++) {
        const double time = g_array_index(self->corners, double, i);

        for (guint k = 0; k < self->signals->len; k++) {
            const Signal *signal = &g_array_index(self->signals, Signal, k);
            const Vec3 first = signal_at(signal, start);
            const Vec3 line =
                vec_add_scaled(first, (time - start) / (end - start), vec_sub(signal_at(signal, end), first));
            const double distance = vec_distance(signal_at(signal, time), line) / signal->range;

            if (distance > farthest) {
                farthest = distance;
                worst = time;
            }
        }
    }
    return worst;
}

/* One step over each flank of a pulse would reach its peak, but integrate it badly. A table with many corners
 * in a step divides it finely by itself. */
static GArray *refine_pieces(GArray *ends, double start)
{
    const guint parts = ends->len > 1 ? (DIVIDED_STEP_PARTS + ends->len - 1) / ends->len : 1;
    GArray *finer = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i < ends->len; i++) {
        const double end = g_array_index(ends, double, i);

        for (guint left = parts; left-- > 0;)
            g_array_append_vals(finer, &(double){end - (end - start) * left / parts}, 1);
        start = end;
    }
    g_array_unref(ends);
    return finer;
}

/* Douglas and Peucker (1973). */
GArray *load_history_divide(const LoadHistory *self, double start, double end)
{
    GArray *ends = g_array_append_val(g_array_new(FALSE, FALSE, sizeof(double)), end);

    for (guint i = 0; i < ends->len;) {
        const double corner = worst_corner(self, i > 0 ? g_array_index(ends, double, i - 1) : start,
                                           g_array_index(ends, double, i));

        if (isnan(corner))
            i++;
        else
            g_array_insert_val(ends, i, corner);
    }
    return refine_pieces(ends, start);
}

/* How far the signal goes beyond the values that the step sees, and when. */
static double miss_in_step(const LoadHistory *self, const Signal *signal, double start, double end,
                           int samples, double *when)
{
    g_autoptr(GArray) ends = load_history_divide(self, start, end);
    Vec3 low = signal_at(signal, start), high = low;
    double miss = 0.0;

    for (guint i = 0; i < ends->len; i++)
        widen(&low, &high, signal_at(signal, g_array_index(ends, double, i)));
    for (int k = 0; k < samples; k++) {
        const double time = start + scattered(k) * (end - start);
        const Vec3 value = signal_at(signal, time);

        for (int i = 0; i < 3; i++) {
            const double beyond = fmax(value.at[i] - high.at[i], low.at[i] - value.at[i]);

            *when = beyond > miss ? time : *when;
            miss = fmax(miss, beyond);
        }
    }
    return miss;
}

void load_history_warn(const LoadHistory *self, double (*time)(const Case *problem, int step))
{
    const Case *problem = self->model->problem;
    const int looked_at = MIN(self->step_count, SAMPLE_COUNT / 3);
    const Value *warned = NULL;

    for (guint k = 0; k < self->signals->len; k++) {
        const Signal *signal = &g_array_index(self->signals, Signal, k);

        for (int i = 0; i < looked_at && signal->value != warned && value_has_time_expression(signal->value);
             i++) {
            const int step = 1 + (int)((gint64)i * self->step_count / looked_at);
            double when = 0.0;
            const double miss = miss_in_step(self, signal, time(problem, step - 1), time(problem, step),
                                             SAMPLE_COUNT / looked_at, &when);

            if (!(miss > tolerated_miss * signal->range))
                continue;
            warned = signal->value;
            model_warn(self->model,
                       _("%s: the time steps miss a peak of it near t = %s s, by %.0f%% of its range; use a "
                         "shorter step in "
                         "[time], or a table, at whose corners the steps are divided"),
                       value_place(signal->value), text_of_number(when).text, 100.0 * miss / signal->range);
        }
    }
}
