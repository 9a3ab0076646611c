/* The report's numbers: monitors with their plots, and what passes through the boundaries. */
#include "post/report/page.h"

#include "base/json_text.h"
#include "post/charts/shown_units.h"
#include "post/study/findings.h"

#define NEGLIGIBLE 1e-3 /* of the largest value of the kind */

/* The largest magnitude of each column from one on, under its name with a prefix. */
static JsonObject *magnitudes_of(const CsvTable *table, int first, const char *prefix)
{
    JsonObject *magnitudes = json_object_new();

    for (int column = first; column < table->column_count; column++) {
        g_autofree char *name = g_strconcat(prefix, table->columns[column], NULL);
        double largest = 0.0;

        for (int row = 0; row < table->row_count; row++)
            largest = fmax(largest, fabs(table_at(table, row, column)));
        json_set_number(magnitudes, name, largest);
    }
    return magnitudes;
}

static bool matters(JsonObject *magnitudes, const char *column)
{
    return json_number(magnitudes, column) > NEGLIGIBLE * largest_of_kind(magnitudes, column);
}

/* Stresses are plotted by the von Mises stress and the components that are at least half as large. */
static bool deserves_plot(JsonObject *magnitudes, const char *column)
{
    const char *quantity = column_quantity(column);
    const double least = g_str_has_prefix(quantity, "stress-") ? 0.5 : 0.02;

    return !strstr(quantity, "-force-") && !g_str_has_prefix(quantity, "mesh-") &&
           json_number(magnitudes, column) > least * largest_of_kind(magnitudes, column);
}

static void add_plots(const Page *page, const CsvTable *table, int first, const char *prefix)
{
    static const ShownUnit seconds = {"s", 1.0};
    const ShownUnit *x_unit = *prefix ? length_unit(table_at(table, table->row_count - 1, 0)) : &seconds;
    g_autofree char *x_label = label_with_unit(*prefix ? _("Distance") : _("Time"), x_unit->name);
    g_autoptr(JsonObject) magnitudes = magnitudes_of(table, first, prefix);
    g_autoptr(GList) columns = json_names(magnitudes);
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);

    for (const GList *leader = columns; leader; leader = leader->next) {
        const char *quantity = column_quantity(leader->data);

        if (!deserves_plot(magnitudes, leader->data) || !g_hash_table_add(done, (gpointer)quantity))
            continue;

        const double scale = largest_of_kind(magnitudes, leader->data);
        g_autofree char *unit =
            quantity_unit_name(quantity, scale, outcome_is_per_depth(page->outcome, page->problem));
        g_autofree char *name = quantity_name_label(quantity);
        g_autofree char *y_label = label_with_unit(name, unit);
        g_autoptr(Chart) chart = chart_new(x_label, y_label);
        for (const GList *other = columns; other; other = other->next) {
            const char *column = other->data;
            const int index = table_find_column(table, column + strlen(prefix));
            g_autofree char *monitor = g_strndup(column, MAX(column_quantity(column) - column - 1, 0));

            for (int row = 0; g_str_equal(column_quantity(column), quantity) && row < table->row_count; row++)
                chart_add(chart, monitor, shown_number(x_unit, table_at(table, row, 0)),
                          shown_number(quantity_unit(quantity, UNIT_AUTOMATIC, scale),
                                       table_at(table, row, index)));
        }
        page_add_chart(page, chart, "");
    }
}

static void add_last_values(const Page *page, const CsvTable *history)
{
    g_autoptr(JsonObject) magnitudes = magnitudes_of(history, 1, "");

    page_add(page, "<table class=\"columns\">\n");
    for (int column = 1; column < history->column_count; column++) {
        const char *name = history->columns[column];
        g_autofree char *title = column_title(name);
        g_autofree char *value =
            page_value_text(page, column_quantity(name), table_at(history, history->row_count - 1, column),
                            json_number(magnitudes, name));

        if (matters(magnitudes, name))
            page_add(page, "<tr><td>%s</td><td class=\"number\">%s</td></tr>\n", title, value);
    }
    page_add(page, "</table>\n");
}

void page_add_monitors(const Page *page)
{
    const CsvTable *history = page->outcome->history;

    if (!history || history->row_count == 0 || case_count(page->problem, "monitor") == 0)
        return;
    page_add(page, "<h2>%s</h2>\n<p>%s</p>\n", _("Monitors"),
             _("The values at the last step. Those that stay near zero are left out."));
    add_last_values(page, history);
    page_add(page, "<div class=\"pairs\">");
    if (history->row_count > 1)
        add_plots(page, history, 1, "");
    for (int i = 0; i < case_count(page->problem, "monitor"); i++) {
        const Section *monitor = case_nth(page->problem, "monitor", i);
        g_autoptr(CsvTable) line =
            section_has(monitor, "line") ? outcome_line(page->outcome, section_name(monitor)) : NULL;
        g_autofree char *prefix = g_strconcat(section_name(monitor), ".", NULL);

        if (line && line->row_count > 1)
            add_plots(page, line, 4, prefix);
    }
    page_add(page, "</div>\n");
}

static bool has_any(const Section *section, const char *const *keys)
{
    for (; section && *keys; keys++)
        if (section_has(section, *keys))
            return true;
    return false;
}

static const char *role_of(const Page *page, JsonObject *row)
{
    static const char *const supports[] = {"displacement",   "displacement-x",      "displacement-y",
                                           "displacement-z", "normal-displacement", NULL};
    static const char *const loads[] = {"traction", "force", "pressure", NULL};
    const Section *boundary = case_find(page->problem, "boundary", json_string(row, "name"));
    const bool holds = has_any(boundary, supports) || (boundary && section_boolean(boundary, "symmetry"));
    const bool loaded = has_any(boundary, loads) || g_str_equal(json_string(row, "on"), "weight");

    if (json_flag(row, "shared"))
        return _("with later boundaries on the same faces");
    return holds && loaded ? _("load and reaction") : holds ? _("reaction") : loaded ? _("load") : "";
}

/* What should add up to nothing, and what takes up the rest where it does not. */
typedef struct {
    const char *physics, *heading;
    const char *quantities[4];
    const char *remainder;
} Account;

static void add_account_row(const Page *page, const Account *account, const char *name, const char *role,
                            const double *values, double scale)
{
    page_add(page, "<tr><td>%s <span class=\"aside\">%s</span></td>", name, role);
    for (int k = 0; account->quantities[k]; k++) {
        g_autofree char *text = page_value_text(page, account->quantities[k], values[k], scale);

        page_add(page, "<td class=\"number\">%s</td>", text);
    }
    page_add(page, "</tr>\n");
}

static void add_account(const Page *page, const Account *account)
{
    JsonArray *rows = json_list(json_child(page->outcome->summary, "totals"), account->physics);
    double scale = 0.0, sums[3] = {0};

    for (int i = 0; i < json_length(rows); i++)
        for (int k = 0; account->quantities[k]; k++)
            scale = fmax(scale, fabs(json_number(json_child_at(rows, i), account->quantities[k])));
    if (!(scale > 0.0))
        return;
    page_add(page, "<h2>%s</h2>\n<table class=\"account\"><tr><th></th>", account->heading);
    for (int k = 0; account->quantities[k]; k++) {
        g_autofree char *label = quantity_name_label(account->quantities[k]);

        page_add(page, "<th class=\"number\">%s</th>", label);
    }
    page_add(page, "</tr>\n");
    for (int i = 0; i < json_length(rows); i++) {
        JsonObject *row = json_child_at(rows, i);
        const char *on = json_string(row, "on");
        double values[3] = {0};

        for (int k = 0; account->quantities[k]; k++)
            sums[k] += values[k] = json_number(row, account->quantities[k]);
        add_account_row(page, account,
                        g_str_equal(on, "weight") ? _("Weight")
                        : g_str_equal(on, "rest") ? _("All other faces")
                                                  : json_string(row, "name"),
                        g_str_equal(account->physics, "solid") ? role_of(page, row) : "", values, scale);
    }
    add_account_row(page, account, _("Sum"), "", sums, scale);

    g_autofree char *share = g_strdup_printf(_("The sum is %.3g%% of the largest entry."),
                                             100.0 * hypot(sums[0], hypot(sums[1], sums[2])) / scale);
    page_add(page, "</table>\n<p>%s %s</p>\n", share, account->remainder);
}

void page_add_balances(const Page *page)
{
    const Section *solid = case_section(page->problem, "solid");
    const bool revolved = page->snapshot->dimension == 2 && !case_is_per_depth(page->problem, 2);
    const Account accounts[] = {
        {"solid",
         _("Reactions against loads"),
         {revolved ? "force-y" : "force-x", revolved ? NULL : "force-y",
          page->snapshot->dimension == 3 ? "force-z" : NULL},
         solid && section_boolean(solid, "inertia") ? _("It is the force that accelerates the body.")
                                                    : _("In equilibrium it is zero.")},
        {"heat",
         _("Heat balance"),
         {"heat-flow"},
         _("Heat that leaves counts as positive. What does not add up is made or stored in the body.")},
        {"pore-pressure",
         _("Drainage"),
         {"flow-rate"},
         _("It is the rate at which the body loses pore fluid.")},
        {"fluid",
         _("Flow balance"),
         {"flow-rate"},
         _("Fluid that leaves counts as positive. Unless a wall moves, the sum is zero.")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(accounts); i++)
        add_account(page, &accounts[i]);
}
