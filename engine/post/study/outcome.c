#include "post/study/outcome.h"

#include "base/json_text.h"
#include "config.h"
#include "post/charts/shown_units.h"

static void add_modes(const Outcome *self, const char *list, const char *quantity)
{
    JsonArray *numbers = json_list(self->summary, list);

    for (int i = 0; i < json_length(numbers); i++) {
        g_autofree char *column = g_strdup_printf("modes.%s-%d", quantity, i + 1);

        json_set_number(self->values, column, json_number_at(numbers, i));
    }
}

Outcome *outcome_load(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "history.csv", NULL);
    CsvTable *history = table_load(path, "");
    Outcome *self = g_new(Outcome, 1);

    *self = (Outcome){g_strdup(folder), json_load(folder, "summary.json"), history, json_object_new(), NAN};
    if (history && history->row_count > 0) {
        self->time = table_at(history, history->row_count - 1, 0);
        for (int column = 1; column < history->column_count; column++)
            json_set_number(self->values, history->columns[column],
                            table_at(history, history->row_count - 1, column));
    }
    add_modes(self, "frequencies", "frequency");
    add_modes(self, "buckling-factors", "buckling-factor");
    return self;
}

void outcome_free(Outcome *self)
{
    g_free(self->folder);
    g_clear_pointer(&self->summary, json_object_unref);
    g_clear_pointer(&self->history, table_free);
    json_object_unref(self->values);
    g_free(self);
}

bool outcome_belongs_to(const Outcome *self, const char *fingerprint)
{
    return g_str_equal(json_string(self->summary, "fingerprint"), fingerprint) &&
           g_str_equal(json_string(self->summary, "version"), FLEXURE_VERSION);
}

bool outcome_is_solved(const Outcome *self)
{
    return g_str_equal(json_string(self->summary, "status"), "solved") && isfinite(self->time);
}

CsvTable *outcome_line(const Outcome *self, const char *monitor)
{
    g_autofree char *safe = g_uri_escape_string(monitor, " ", TRUE);
    CsvTable *table = NULL;

    for (int step = self->history ? self->history->row_count : 0; step > 0 && !table; step--) {
        g_autofree char *path = g_strdup_printf("%s/lines/%s-%06d.csv", self->folder, safe, step);

        table = table_load(path, monitor);
    }
    return table;
}

/* A quantity without its component or number. */
static char *kind_of(const char *column)
{
    const char *quantity = column_quantity(column);
    const char *dash = strrchr(quantity, '-');

    if (g_str_equal(quantity, "von-mises"))
        return g_strdup("stress");
    if (strstr(quantity, "force-"))
        return g_strdup("force");
    return dash && strspn(dash, "-xyz") == strlen(dash) ? g_strndup(quantity, dash - quantity)
                                                        : g_strdup(quantity);
}

double largest_of_kind(JsonObject *values, const char *column)
{
    g_autofree char *kind = kind_of(column);
    g_autoptr(GList) names = json_names(values);
    double largest = 0.0;

    for (const GList *name = names; name; name = name->next) {
        g_autofree char *other = kind_of(name->data);

        if (g_str_equal(kind, other))
            largest = fmax(largest, fabs(json_number(values, name->data)));
    }
    return largest;
}

bool case_is_per_depth(const Case *problem, int dimension)
{
    for (const char *const *kind = (const char *const[]){"solid", "fluid", NULL}; *kind; kind++)
        if (case_section(problem, *kind) &&
            g_strcmp0(section_text(case_section(problem, *kind), "plane"), "axisymmetric") == 0)
            return false;
    return dimension == 2;
}

bool outcome_is_per_depth(const Outcome *self, const Case *problem)
{
    return json_number(self->summary, "dimension") == 2.0 && case_is_per_depth(problem, 2);
}
