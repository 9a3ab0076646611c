#include "post/charts/axis.h"

#include <math.h>

static double scaled(const Axis *axis, double value)
{
    return axis->logarithmic ? log10(value) : value;
}

double axis_pixel(const Axis *axis, double value)
{
    return axis->start + (axis->end - axis->start) * (value - axis->low) / (axis->high - axis->low);
}

ChartPoint axes_pixel(const Axis *x, const Axis *y, ChartPoint point)
{
    return (ChartPoint){axis_pixel(x, scaled(x, point.x)), axis_pixel(y, scaled(y, point.y))};
}

void axes_find_ranges(const Chart *chart, Axis *x, Axis *y)
{
    x->low = y->low = INFINITY;
    x->high = y->high = -INFINITY;
    for (guint index = 0; index < chart->series->len; index++) {
        const GArray *points = ((const Series *)chart->series->pdata[index])->points;
        for (guint place = 0; place < points->len; place++) {
            const ChartPoint point = g_array_index(points, ChartPoint, place);
            if (!isfinite(scaled(x, point.x)) || !isfinite(scaled(y, point.y)))
                continue;
            x->low = fmin(x->low, scaled(x, point.x));
            x->high = fmax(x->high, scaled(x, point.x));
            y->low = fmin(y->low, scaled(y, point.y));
            y->high = fmax(y->high, scaled(y, point.y));
        }
    }
}

void axis_choose_ticks(Axis *axis, double pixels_per_tick)
{
    if (!isfinite(axis->low))
        axis->low = axis->high = 0;
    if (axis->high - axis->low <= 1e-7 * fabs(axis->high)) {
        const double margin = axis->high != 0 ? 0.05 * fabs(axis->high) : 1;
        axis->low -= margin;
        axis->high += margin;
    }
    const double least = (axis->high - axis->low) / fmax(fabs(axis->end - axis->start) / pixels_per_tick, 2);
    const double decade = pow(10, floor(log10(least)));
    axis->step = decade * (least > 5 * decade ? 10 : least > 2 * decade ? 5 : least > decade ? 2 : 1);
    if (axis->logarithmic)
        axis->step = fmax(ceil(least), 1);
    axis->low = floor(axis->low / axis->step + 1e-6) * axis->step;
    axis->high = fmax(ceil(axis->high / axis->step - 1e-6) * axis->step, axis->low + axis->step);
}

int axis_tick_count(const Axis *axis)
{
    return (int)lround((axis->high - axis->low) / axis->step) + 1;
}

char *axis_tick_label(const Axis *axis, int tick)
{
    const double value = axis->low + tick * axis->step;
    return axis->logarithmic ? g_strdup_printf("%g", pow(10, value)) : axis_format_number(value, axis->step);
}

char *axis_format_number(double number, double step)
{
    if (fabs(number) < 1e-6 * step || number == 0)
        return g_strdup("0");
    const double digits = step > 0 ? ceil(log10(fabs(number) / step)) + 2 : 0;
    const double whole_digits = fabs(number) < 1e6 ? floor(log10(fabs(number))) + 1 : 0;
    return g_strdup_printf("%.*g", (int)CLAMP(fmax(digits, whole_digits), 4, 9), number);
}
