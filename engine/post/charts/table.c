#include "post/charts/table.h"

#include "base/csv_text.h"

#include <math.h>
#include <stdbool.h>

static void read_row(CsvTable *table, const char *line)
{
    for (int column = 0; column < table->column_count; column++) {
        char *end = NULL;
        double number = g_ascii_strtod(line, &end);
        if (end == line)
            number = NAN;
        g_array_append_val(table->numbers, number);
        line = *end == ',' ? end + 1 : end;
    }
    table->row_count++;
}

static void add_name(GStrvBuilder *names, const char *name)
{
    g_strv_builder_add(names, name + (*name == '\'' && csv_is_formula(name + 1)));
}

/* A name that holds a comma or a quote is in quotes, with its own quotes doubled. */
static GStrv read_header(const char *line)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GString) name = g_string_new(NULL);
    bool quoted = false;
    for (const char *next = line; *next != '\0'; next++) {
        if (*next == ',' && !quoted) {
            add_name(names, name->str);
            g_string_truncate(name, 0);
        } else if (*next == '"' && !(quoted && next[1] == '"')) {
            quoted = !quoted;
        } else {
            g_string_append_c(name, *next);
            next += *next == '"';
        }
    }
    add_name(names, name->str);
    return g_strv_builder_end(names);
}

CsvTable *table_load(const char *path, const char *name)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL) || !g_utf8_validate(text, -1, NULL))
        return NULL;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    if (g_strv_length(lines) < 2)
        return NULL;
    CsvTable *table = g_new0(CsvTable, 1);
    table->name = g_strdup(name);
    table->columns = read_header(lines[0]);
    table->column_count = (int)g_strv_length(table->columns);
    table->numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (char **line = lines + 1; line[1] != NULL; line++)
        read_row(table, *line);
    return table;
}

void table_free(CsvTable *table)
{
    g_free(table->name);
    g_strfreev(table->columns);
    g_array_unref(table->numbers);
    g_free(table);
}

double table_at(const CsvTable *table, int row, int column)
{
    return g_array_index(table->numbers, double, row * table->column_count + column);
}

int table_find_column(const CsvTable *table, const char *name)
{
    for (int column = 0; table != NULL && column < table->column_count; column++)
        if (g_str_equal(table->columns[column], name))
            return column;
    return -1;
}
