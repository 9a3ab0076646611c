/* Finds the numbers in a CSV file: its separator, and the titles and headers above them. */
#include "case/table.h"

#include "base/text.h"

#include "case/syntax.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
    MAX_FILE_SIZE = 16 << 20,
    MAX_LINES = 1000000,
    MAX_LINE_LENGTH = 4096,
    MAX_COLUMNS = 64,
    MAX_CELLS = TABLE_MAX_COLUMNS * MAX_LINES,
    SAMPLED_LINES = 500, /* the numbers must start within these */
};

/* The text of a comment line, or NULL. A spreadsheet's "#N/A", "#DIV/0!" or "####" is a cell, not a comment.
 */
static const char *comment_text(const char *line)
{
    line += strspn(line, " \t");
    if (*line != '#' ||
        g_regex_match_simple("^#([A-Z][A-Z/0]*[!?]|N/A|NV|#+)[,;|\t ]+\"?[-+0-9]", line, 0, 0))
        return NULL;
    return line + 1;
}

/* Between blanks, "force [kN]" is still one cell. */
static void add_cell(GPtrArray *cells, const char *text, char separator)
{
    const char *previous = cells->len ? cells->pdata[cells->len - 1] : NULL;
    if (separator == ' ' && previous && (*text == '[' || *text == '(') && !strpbrk(previous, "[(")) {
        g_autofree char *name = g_ptr_array_steal_index(cells, cells->len - 1);
        g_autofree char *joined = g_strjoin(" ", name, text, NULL);
        g_ptr_array_add(cells, text_plain(joined));
    } else if (*text || separator != ' ') {
        g_ptr_array_add(cells, text_plain(text));
    }
}

/* Empty cells at the end are padding and are dropped. */
static GStrv split_line(const char *line, char separator)
{
    GPtrArray *cells = g_ptr_array_new();
    guint filled = 0;

    for (const char *at = line; *at;) {
        const char *end = syntax_find(at, separator);
        g_autofree char *typed = syntax_trim(at, end);
        g_autofree char *bare = syntax_unquote(typed);
        add_cell(cells, bare, separator);
        if (*bare)
            filled = cells->len;
        at = end + (*end != '\0');
    }
    while (cells->len > filled)
        g_free(g_ptr_array_steal_index(cells, cells->len - 1));
    g_ptr_array_add(cells, NULL);
    return (GStrv)g_ptr_array_free(cells, FALSE);
}

/* A bit for each cell that is a number. */
static guint64 numbers_of(GStrv cells)
{
    guint64 mask = 0;
    for (int i = 0; i < MAX_COLUMNS && cells[i]; i++)
        mask |= (guint64)table_is_number(cells[i]) << i;
    return mask;
}

static int count_bits(guint64 mask)
{
    return __builtin_popcountll(mask);
}

/* A row of numbers alone counts twice as much as one that also has text. Between blanks the text comes last,
 * since a remark has blanks of its own. */
static int data_score(GStrv cells, char separator)
{
    const guint64 mask = numbers_of(cells);
    if (count_bits(mask) < 2 || (separator == ' ' && (mask & 3) != 3))
        return 0;
    return count_bits(mask) == (int)g_strv_length(cells) ? 2 : 1;
}

static const char separators[] = ";\t| ,";

/* The separator that gives the most rows of numbers; the comma loses a tie, since it may be a decimal mark.
 */
static char find_separator(GStrv lines)
{
    char best = ',';
    int most = 0;
    for (const char *separator = separators; *separator; separator++) {
        int score = 0;
        for (int i = 0; lines[i] && i < SAMPLED_LINES; i++) {
            g_auto(GStrv) cells = split_line(lines[i], *separator);
            score += data_score(cells, *separator);
        }
        if (score > most) {
            most = score;
            best = *separator;
        }
    }
    return best;
}

/* The columns in which most rows have numbers; of two patterns as common, the narrower, and then the later.
 */
static guint64 find_number_columns(GStrv lines, char separator)
{
    guint64 masks[SAMPLED_LINES], best = 0;
    int count = 0, most = 0;

    for (int i = 0; lines[i] && i < SAMPLED_LINES; i++) {
        g_auto(GStrv) cells = split_line(lines[i], separator);
        if (!comment_text(lines[i]) && data_score(cells, separator) > 0)
            masks[count++] = numbers_of(cells);
    }
    for (int i = 0; i < count; i++) {
        int same = 0;
        for (int k = 0; k < count; k++)
            same += masks[k] == masks[i];
        if (same > most || (same == most && count_bits(masks[i]) <= count_bits(best))) {
            most = same;
            best = masks[i];
        }
    }
    return best;
}

typedef struct {
    GStrv lines;
    const char *name;
    char separator;
    guint64 number_columns;
    GArray *above, *rows; /* of TableRow: what stands above the numbers, and the numbers */
} Sheet;

static bool sort_lines(const Sheet *sheet, GError **error)
{
    gsize cells = 0;

    for (int i = 0; sheet->lines[i] && (sheet->rows->len > 0 || i < SAMPLED_LINES); i++) {
        const char *comment = comment_text(sheet->lines[i]);
        const TableRow row = {split_line(comment ? comment : sheet->lines[i], sheet->separator), i + 1};

        cells += g_strv_length(row.cells);
        if (!*row.cells || (comment && sheet->rows->len > 0))
            g_strfreev(row.cells);
        else if (comment || (sheet->rows->len == 0 &&
                             (!sheet->number_columns || sheet->number_columns & ~numbers_of(row.cells))))
            g_array_append_val(sheet->above, row);
        else
            g_array_append_val(sheet->rows, row);
        /* So many columns of numbers are refused later; do not keep millions of cells meanwhile. */
        if (sheet->rows->len > 0 && count_bits(sheet->number_columns) > 2 * TABLE_MAX_COLUMNS)
            break;
        if (cells > MAX_CELLS)
            return text_refuse(error, _("%s: has more than the limit of %d cells"), sheet->name, MAX_CELLS);
    }
    return sheet->rows->len > 0 ||
           text_refuse(error,
                       _("%s: has no row of numbers; each row holds a time and a value, as plain numbers "
                         "with their units in the header"),
                       sheet->name);
}

static const char *line_above(const Sheet *sheet, guint index)
{
    return sheet->lines[g_array_index(sheet->above, TableRow, index).number - 1];
}

static guint width_of(const Sheet *sheet)
{
    return g_strv_length(g_array_index(sheet->rows, TableRow, 0).cells);
}

/* A row with a number in it, just above the data and no wider, is a damaged row and not a header. A comment
 * with numbers in it is a row that was switched off. */
static bool check_last_header(const Sheet *sheet, GError **error)
{
    for (guint i = sheet->above->len; i-- > 0;) {
        const TableRow last = g_array_index(sheet->above, TableRow, i);
        const guint64 numbers = numbers_of(last.cells);

        if (numbers && comment_text(line_above(sheet, i)))
            continue;
        if (!numbers || (g_strv_length(last.cells) > width_of(sheet) && !(numbers & 1)))
            return true;

        g_autofree char *shown = text_excerpt(line_above(sheet, i));
        return text_refuse(error, _("%s:%d: \"%s\" is neither a header nor a whole row of numbers"),
                           sheet->name, last.number, shown);
    }
    return true;
}

/* The cells of a line above the numbers, if they are in line with the columns; or NULL. A header that was
 * written by hand may have another separator than the numbers, and blanks may also part its words. */
static GStrv split_header(const Sheet *sheet, guint index)
{
    GStrv own = g_array_index(sheet->above, TableRow, index).cells;
    const char *line = line_above(sheet, index), *text = comment_text(line) ? comment_text(line) : line;
    const guint count = g_strv_length(own), numbers = (guint)count_bits(sheet->number_columns);

    if (numbers_of(own) & sheet->number_columns)
        return NULL;
    if (sheet->separator != ' ' && count >= 2)
        return g_strdupv(own);
    for (const char *separator = ";\t|,"; *separator; separator++) {
        g_auto(GStrv) cells = split_line(text, *separator);
        if (g_strv_length(cells) == width_of(sheet))
            return g_steal_pointer(&cells);
    }
    if (sheet->separator == ' ' && count >= numbers && count <= MIN(width_of(sheet), numbers + 1))
        return g_strdupv(own);

    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_auto(GStrv) by_gaps = g_regex_split_simple(" {2,}", trimmed, 0, 0);
    return g_strv_length(by_gaps) == width_of(sheet) ? g_steal_pointer(&by_gaps) : NULL;
}

static Table *read_lines(GStrv lines, const char *name, Dimension abscissa, GError **error)
{
    const char separator = find_separator(lines);
    g_autoptr(GArray) above = table_rows_new();
    g_autoptr(GArray) rows = table_rows_new();
    g_autoptr(GArray) headers = table_rows_new();
    g_autoptr(GStrvBuilder) titles = g_strv_builder_new();
    const Sheet sheet = {lines, name, separator, find_number_columns(lines, separator), above, rows};

    if (!sort_lines(&sheet, error) || !check_last_header(&sheet, error))
        return NULL;
    for (guint i = above->len; i-- > 0;) {
        const TableRow header = {split_header(&sheet, i), g_array_index(above, TableRow, i).number};

        if (header.cells)
            g_array_append_val(headers, header);
        if (!header.cells || headers->len > 1)
            g_strv_builder_add(titles, line_above(&sheet, i));
    }

    Table *table = table_from_columns(headers, rows, name, abscissa, separator == ';', error);
    if (table)
        table->titles = g_strv_builder_end(titles);
    return table;
}

/* A quoted cell may hold line breaks. A quote that stands alone at the end of a line is a ditto mark. */
static gsize line_length(const char *text)
{
    const char *at = text;

    while (*(at += strcspn(at, "\"\r\n")) == '"') {
        const bool opens = (at == text || strchr(";,\t|", at[-1])) && !strchr("\r\n", at[1]);
        const char *close = strchr(at + 1, '"');

        while (opens && close && close[1] == '"')
            close = strchr(close + 2, '"');
        at = opens && close && close - at < MAX_LINE_LENGTH && strchr(";,\t|\r\n", close[1]) ? close + 1
                                                                                             : at + 1;
        if (at - text > MAX_LINE_LENGTH)
            break;
    }
    return (gsize)(at - text);
}

/* Lines end in LF, CRLF or CR. Ctrl-Z ends the files of some old programs. */
static GStrv split_lines(const char *text, GError **error)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    while (*text && *text != '\x1A') {
        const gsize length = line_length(text);
        if (lines->len == MAX_LINES || length > MAX_LINE_LENGTH) {
            text_refuse(error, _("is over the limit of %d lines of %d bytes"), MAX_LINES, MAX_LINE_LENGTH);
            return NULL;
        }
        g_ptr_array_add(lines, g_strndup(text, length));
        text += length;
        text += text[0] == '\r' && text[1] == '\n' ? 2 : *text != '\0';
    }
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_steal(lines, NULL);
}

Table *table_from_file(const char *path, const char *name, Dimension abscissa, GError **error)
{
    TextEncoding encoding;
    g_autoptr(GBytes) bytes = text_read_file(path, MAX_FILE_SIZE, error);
    g_autofree char *text = bytes ? text_decode(bytes, &encoding, error) : NULL;
    g_auto(GStrv) lines = text ? split_lines(text, error) : NULL;
    if (!lines) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    return read_lines(lines, name, abscissa, error);
}
