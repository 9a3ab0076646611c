#include "case/table.h"

#include "base/commas.h"
#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Reads a cell whose decimal mark is `mark`. The other mark, a blank or an apostrophe may stand between
 * groups of three digits. */
static bool read_number(const char *cell, char mark, double *number)
{
    char plain[64];
    gsize length = 0;
    if (strlen(cell) >= sizeof plain || *cell == ',' || g_str_has_suffix(cell, ","))
        return false;
    if (*cell == '+' || *cell == '-')
        plain[length++] = *cell++;

    const char *separators = mark == '.' ? ", '" : ". '";
    const gsize leading = strspn(cell, G_CSET_DIGITS);
    bool may_group = leading >= 1 && leading <= 3 && *cell != '0';
    for (; *cell; cell++) {
        if (strchr(separators, *cell)) {
            if (!may_group || strspn(cell + 1, G_CSET_DIGITS) != 3 || strpbrk(cell, "eE"))
                return false;
            continue;
        }
        may_group = may_group && g_ascii_isdigit(*cell);
        plain[length++] = (char)(*cell == mark ? '.' : *cell);
    }
    plain[length] = '\0';
    *number = g_ascii_strtod(plain, NULL);
    return length > 0 && text_number_length(plain) == length && isfinite(*number);
}

bool table_is_number(const char *cell)
{
    double number = 0.0;
    return read_number(cell, '.', &number) || read_number(cell, ',', &number);
}

static bool locate(const TableRow *row, const char *file, GError **error)
{
    if (file)
        g_prefix_error(error, "%s:%d: ", file, row->number);
    else
        g_prefix_error(error, _("row %d of the table: "), row->number);
    return false;
}

/* The first cell that can be read in only one way settles the decimal mark of the whole table. */
static bool find_decimal_mark(const GArray *rows, const char *file, bool point_may_group, char *mark,
                              GError **error)
{
    const TableRow *doubtful_row = NULL;
    const char *doubtful = NULL;

    *mark = '.';
    for (guint i = 0; i < rows->len; i++) {
        const TableRow *row = &g_array_index(rows, TableRow, i);
        for (GStrv cell = row->cells; *cell; cell++) {
            double number = 0.0;
            const bool with_point = read_number(*cell, '.', &number);
            const bool with_comma = read_number(*cell, ',', &number);
            if (with_point != with_comma) {
                *mark = with_point ? '.' : ',';
                return true;
            }
            if (with_point && !doubtful && strpbrk(*cell, point_may_group ? ",." : ",")) {
                doubtful = *cell;
                doubtful_row = row;
            }
        }
    }
    if (!doubtful)
        return true;
    text_refuse(error,
                _("\"%s\" is ambiguous: its %s may be a decimal mark or a thousands separator; remove the "
                  "separator, or write another number of decimals"),
                doubtful, strchr(doubtful, ',') ? _("comma") : _("point"));
    return locate(doubtful_row, file, error);
}

static bool read_row(Table *self, int index, GStrv cells, char mark, GError **error)
{
    const int count = (int)g_strv_length(cells);
    if (count != self->columns)
        return text_refuse(error, _("the first row has %d columns, but this one has %d"), self->columns,
                           count);

    double *numbers = self->numbers + (gsize)index * (gsize)count;
    for (int i = 0; i < count; i++) {
        if (read_number(cells[i], mark, &numbers[i]))
            continue;
        g_autofree char *shown = text_excerpt(cells[i]);
        if (table_is_number(cells[i]))
            return text_refuse(error, _("\"%s\" mixes decimal commas and decimal points in one table"),
                               shown);
        return *shown ? text_refuse(error, _("\"%s\" is not a number"), shown)
                      : text_refuse(error, _("column %d is empty"), i + 1);
    }
    if (index > 0 && numbers[0] <= numbers[-count])
        return text_refuse(error, _("%s does not come after %s; the first column must increase"),
                           text_of_number(numbers[0]).text, text_of_number(numbers[-count]).text);
    return true;
}

Table *table_from_rows(const GArray *rows, const char *file, bool point_may_group, GError **error)
{
    const TableRow *first = &g_array_index(rows, TableRow, 0);
    const guint columns = g_strv_length(first->cells);
    if (columns < 2 || columns > TABLE_MAX_COLUMNS) {
        text_refuse(error, _("a row holds a time and then a value, or the components of a vector"));
        locate(first, file, error);
        return NULL;
    }

    char mark = '.';
    if (!find_decimal_mark(rows, file, point_may_group, &mark, error))
        return NULL;

    g_autoptr(Table) self = g_rc_box_new0(Table);
    self->rows = (int)rows->len;
    self->columns = (int)columns;
    self->numbers = g_new0(double, (gsize)rows->len *columns);
    for (int i = 0; i < self->rows; i++) {
        if (!read_row(self, i, first[i].cells, mark, error)) {
            locate(&first[i], file, error);
            return NULL;
        }
    }
    return g_steal_pointer(&self);
}

static void clear_row(gpointer row)
{
    g_strfreev(((TableRow *)row)->cells);
}

GArray *table_rows_new(void)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(TableRow));
    g_array_set_clear_func(rows, clear_row);
    return rows;
}

/* Blanks part the cells, and a comma beside a blank is passed over. Commas part them where there is no blank.
 */
static GStrv split_row(const char *row)
{
    g_auto(GStrv) pieces = g_strsplit(row, strchr(row, ' ') ? " " : ",", -1);
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    for (GStrv piece = pieces; *piece; piece++) {
        if (g_str_has_suffix(*piece, ","))
            (*piece)[strlen(*piece) - 1] = '\0';
        if (**piece)
            g_strv_builder_add(cells, *piece);
    }
    return g_strv_builder_end(cells);
}

Table *table_from_text(const char *text, GError **error)
{
    g_autofree char *plain = text_plain(text);
    g_auto(GStrv) lines = g_strsplit(plain, ";", -1);
    g_autoptr(GArray) rows = table_rows_new();

    for (int i = 0; lines[i]; i++) {
        if (*g_strstrip(lines[i])) {
            const TableRow row = {split_row(lines[i]), i + 1};
            g_array_append_val(rows, row);
            if (!strchr(lines[i], ' ') && !commas_check(lines[i], error)) {
                locate(&row, NULL, error);
                return NULL;
            }
        }
    }
    if (rows->len == 0) {
        text_refuse(error, _("the table is empty; write rows as in \"table(0 0; 10 133)\""));
        return NULL;
    }
    return table_from_rows(rows, NULL, false, error);
}

Table *table_ref(Table *self)
{
    return g_rc_box_acquire(self);
}

static void clear_table(gpointer data)
{
    Table *self = data;
    g_free(self->numbers);
    g_free(self->file);
    g_strfreev(self->titles);
    for (int i = 0; i < TABLE_MAX_COLUMNS; i++)
        g_strfreev(self->headers[i]);
}

void table_unref(Table *self)
{
    if (self)
        g_rc_box_release_full(self, clear_table);
}

double table_interpolate(const Table *self, int column, double time)
{
    int low = 0, high = self->rows - 1;
    if (time <= table_at(self, low, 0))
        return table_at(self, low, column);
    if (time >= table_at(self, high, 0))
        return table_at(self, high, column);

    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (table_at(self, middle, 0) <= time)
            low = middle;
        else
            high = middle;
    }
    const double weight =
        (time - table_at(self, low, 0)) / (table_at(self, high, 0) - table_at(self, low, 0));
    return table_at(self, low, column) +
           weight * (table_at(self, high, column) - table_at(self, low, column));
}
