/* How the values of a case depend on time. */
#include "case/case_private.h"

#include "case/lookup.h"

#include <glib/gi18n-lib.h>

/* Slopes that differ by less than this fraction differ by round-off. */
static const double round_off = 1e-9;

static bool depends_on_time(const Value *value)
{
    return value->varies_in_time && !(value->key->flags & KEY_VARIES_WITH_STRAIN);
}

GPtrArray *case_values_in_time(const Case *problem_case)
{
    GPtrArray *found = g_ptr_array_new();

    for (guint i = 0; i < problem_case->sections->len; i++) {
        const GPtrArray *settings = ((const Section *)problem_case->sections->pdata[i])->settings;

        for (guint k = 0; k < settings->len; k++) {
            const GPtrArray *values = ((const Setting *)settings->pdata[k])->values;

            for (guint n = 0; values && n < values->len; n++) {
                Value *value = values->pdata[n];

                if (depends_on_time(value))
                    g_ptr_array_add(found, value);
            }
        }
    }
    return found;
}

static double slope_after(const Table *table, int row, int column)
{
    if (row < 0 || row + 1 == table->rows)
        return 0.0;
    return (table_at(table, row + 1, column) - table_at(table, row, column)) /
           (table_at(table, row + 1, 0) - table_at(table, row, 0));
}

static void add_corners(const Component *component, GArray *times)
{
    for (int row = 0; component->table && row < component->table->rows; row++) {
        const double before = slope_after(component->table, row - 1, component->column);
        const double after = slope_after(component->table, row, component->column);
        const double time = component->time_scale * table_at(component->table, row, 0);

        if (fabs(after - before) > round_off * fmax(fabs(before), fabs(after)))
            g_array_append_val(times, time);
    }
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

GArray *case_time_corners(const Case *problem_case)
{
    g_autoptr(GPtrArray) values = case_values_in_time(problem_case);
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    guint kept = 0;

    for (guint i = 0; i < values->len; i++) {
        const Value *value = values->pdata[i];

        for (int k = 0; k < value->count; k++)
            add_corners(&value->components[k], times);
    }
    g_array_sort(times, compare_times);
    for (guint i = 0; i < times->len; i++) {
        const double time = g_array_index(times, double, i);

        /* The same instant, given in two units, may differ in its last bits. */
        if (kept == 0 || time - g_array_index(times, double, kept - 1) > 4.0 * DBL_EPSILON * fabs(time))
            g_array_index(times, double, kept++) = time;
    }
    return g_array_set_size(times, kept);
}

/* A case with no [time] is solved at t = 1 s. That loses nothing of a ramp which has ended by then: one that
 * stays between its values at 0 and 1 s before, and level after. */
static bool fits_ramp(const Component *component, double time)
{
    const Vec3 somewhere = vec3(0.0137, 0.0071, 0.0043);
    const double start = component_evaluate(component, somewhere, 0.0);
    const double end = component_evaluate(component, somewhere, 1.0);
    const double now = component_evaluate(component, somewhere, time);
    const double slack = round_off * fmax(fabs(start), fabs(end));

    return time > 1.0 ? fabs(now - end) <= slack
                      : now >= fmin(start, end) - slack && now <= fmax(start, end) + slack;
}

static bool is_ended_ramp(const Component *component)
{
    for (int row = 0; component->table && row < component->table->rows; row++)
        if (!fits_ramp(component, component->time_scale * table_at(component->table, row, 0)))
            return false;
    /* From a microsecond to a year, in a ratio that no period is likely to share. */
    for (int i = -200; component->expression && expression_uses(component->expression, "t") && i < 250; i++)
        if (!fits_ramp(component, pow(1.0717, i)))
            return false;
    return true;
}

void section_check_steady(const Section *section, Problems *problems)
{
    if (!schema_find_kind(section->owner->schema, "time") || case_section(section->owner, "time"))
        return;
    for (guint i = 0; i < section->settings->len; i++) {
        const Setting *setting = section->settings->pdata[i];
        const Value *value = setting->values ? setting->values->pdata[0] : NULL;

        for (int k = 0; value && depends_on_time(value) && k < value->count; k++)
            if (!is_ended_ramp(&value->components[k]))
                problems_warning(
                    problems, section, setting->name,
                    _("varies in time, but the case has no [time] section, so it is solved for the "
                      "value at t = 1 s; add [time] to follow the whole load history, or give a "
                      "constant"));
    }
}
