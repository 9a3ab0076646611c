/* Chooses the columns of a CSV file that make the table: the time first, and no remarks or row numbers. */
#include "case/table_header.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char remark_names[] =
    "^(remark|comment|note|description|label|bemerkung|kommentar|notiz|anmerkung|"
    "remarque|commentaire|date|datum)(s|en|e)?$";
static const char index_names[] =
    "^(|#|index|idx|i|n|n[or]\\.?|id|row|line|zeile|step|schritt|increment|sample|"
    "point|frame|scan|unnamed: 0)( (no\\.?|number|#))?$";

static const char *cell_at(const GArray *rows, guint row, guint column)
{
    GStrv cells = row < rows->len ? g_array_index(rows, TableRow, row).cells : NULL;

    for (guint i = 0; cells && cells[i]; i++)
        if (i == column)
            return cells[i];
    return "";
}

/* In any row of the header; a column with no header at all has the name "". */
static bool is_named(const GArray *headers, guint column, const char *pattern)
{
    bool blank = true;

    for (guint i = 0; i < headers->len; i++) {
        const char *cell = cell_at(headers, i, column);

        if (*cell && g_regex_match_simple(pattern, cell, G_REGEX_CASELESS, 0))
            return true;
        blank &= !*cell || i > 0;
    }
    return blank && g_regex_match_simple(pattern, "", 0, 0);
}

/* A column of text is a remark, unless its header or its cells show that it was meant to hold numbers. It is
 * then kept, so that its first fault is reported. */
static bool holds_values(const GArray *headers, const GArray *rows, guint column)
{
    guint filled = 0, numeric = 0;
    bool is_remark = false;
    const bool named_remark = is_named(headers, column, remark_names);

    for (guint i = 0; i < rows->len; i++) {
        const char *cell = cell_at(rows, i, column);

        filled += *cell != '\0';
        is_remark = is_remark || (named_remark && !table_is_number(cell));
        numeric += *cell == '#' || text_number_length(cell) > 0 || g_ascii_strcasecmp(cell, "nan") == 0;
    }
    return filled > 0 && !is_remark && (2 * numeric >= filled || is_named(headers, column, "\\[.*\\]"));
}

static bool counts_rows(const GArray *rows, guint column)
{
    const double first = g_ascii_strtod(cell_at(rows, 0, column), NULL);

    for (guint i = 0; i < rows->len; i++) {
        const char *cell = cell_at(rows, i, column);

        if (strspn(cell, G_CSET_DIGITS) != strlen(cell) || g_ascii_strtod(cell, NULL) != first + i)
            return false;
    }
    return true;
}

/* Its place among the columns, or -1. The nearest row of the header that names one decides. */
static int find_abscissa(const GArray *headers, const GArray *columns, Dimension abscissa)
{
    for (guint row = 0; row < headers->len; row++) {
        int best = -1, most = 0;

        for (guint i = 0; i < columns->len; i++) {
            const int score =
                header_abscissa_score(cell_at(headers, row, g_array_index(columns, guint, i)), abscissa);

            if (score > most) {
                most = score;
                best = (int)i;
            }
        }
        if (best >= 0)
            return best;
    }
    return -1;
}

static GArray *choose_columns(const GArray *headers, const GArray *rows, Dimension abscissa)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(guint));
    guint width = 0;

    for (guint i = 0; i < rows->len; i++)
        width = MAX(width, g_strv_length(g_array_index(rows, TableRow, i).cells));
    /* A few more than a table may have are enough to refuse it. */
    for (guint column = 0; column < width && columns->len < 2 * TABLE_MAX_COLUMNS; column++)
        if (holds_values(headers, rows, column))
            g_array_append_val(columns, column);

    const int place = find_abscissa(headers, columns, abscissa);
    if (place < 0)
        return columns;

    const guint time = g_array_index(columns, guint, place);
    g_array_remove_index(columns, (guint)place);
    for (guint i = columns->len; i-- > 0 && columns->len > 1;) {
        const guint column = g_array_index(columns, guint, i);

        if (column < time && is_named(headers, column, index_names) && counts_rows(rows, column))
            g_array_remove_index(columns, i);
    }
    return g_array_prepend_val(columns, time);
}

/* Empty cells at the end are dropped, and so is a row that holds only a remark. */
static void keep_columns(GArray *rows, const GArray *columns)
{
    guint kept = 0;

    for (guint i = 0; i < rows->len; i++) {
        TableRow *row = &g_array_index(rows, TableRow, i);
        guint count = columns->len;

        while (count > 0 && !*cell_at(rows, i, g_array_index(columns, guint, count - 1)))
            count--;

        GStrv cells = count ? g_new0(char *, count + 1) : NULL;
        for (guint k = 0; k < count; k++)
            cells[k] = g_strdup(cell_at(rows, i, g_array_index(columns, guint, k)));
        g_clear_pointer(&row->cells, g_strfreev);
        if (cells)
            g_array_index(rows, TableRow, kept++) = (TableRow){cells, row->number};
    }
    g_array_set_size(rows, kept);
}

Table *table_from_columns(const GArray *headers, GArray *rows, const char *file, Dimension abscissa,
                          bool point_may_group, GError **error)
{
    g_autoptr(GArray) columns = choose_columns(headers, rows, abscissa);

    if (columns->len < 2) {
        text_refuse(error, _("a row holds a time and then a value, or the components of a vector"));
        g_prefix_error(error, "%s: ", file);
        return NULL;
    }
    keep_columns(rows, columns);

    Table *table = table_from_rows(rows, file, point_may_group, error);
    if (!table)
        return NULL;
    table->file = g_strdup(file);
    for (int i = 0; i < table->columns; i++) {
        table->headers[i] = g_new0(char *, headers->len + 1);
        for (guint row = 0; row < headers->len; row++)
            table->headers[i][row] = text_plain(cell_at(headers, row, g_array_index(columns, guint, i)));
    }
    return table;
}
