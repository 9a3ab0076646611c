#include "mesh/import/foam_file.h"

#include "base/integers.h"
#include "mesh/core/limits.h"

#include <glib/gi18n-lib.h>

char *foam_file_key(FoamFile *file)
{
    while (scanner_accept(&file->scanner, ";"))
        continue;
    return file->scanner.fault || scanner_accept(&file->scanner, "}") ? NULL : scanner_word(&file->scanner);
}

/* A list of truth values is a byte each in a binary file, and may hold any character. */
static void skip_binary_flags(FoamFile *file)
{
    Scanner *scanner = &file->scanner;
    const gint64 count = scanner_integer(scanner);

    if (scanner_accept(scanner, "(")) {
        const int bytes = scanner_count(scanner, count, 1);

        scanner->at += bytes;
        scanner_expect(scanner, ")");
    }
}

void foam_file_skip_value(FoamFile *file)
{
    Scanner *scanner = &file->scanner;
    const bool dictionary = scanner_peek(scanner) == '{';
    int depth = 0;

    if (file->binary && scanner_accept(scanner, "List<bool>"))
        skip_binary_flags(file);
    while (!scanner->fault) {
        const char next = scanner_peek(scanner);

        if (!next || !strchr("(){};", next)) {
            g_free(scanner_word(scanner));
            continue;
        }
        scanner->at++;
        depth += (next == '(' || next == '{') - (next == ')' || next == '}');
        depth = scanner_range(scanner, depth, 0, LIMIT_NESTING, _("the depth of brackets"));
        if (depth == 0 && next == (dictionary ? '}' : ';'))
            return;
    }
}

FoamFile foam_file_open(const GString *contents)
{
    FoamFile file = {scanner_make(contents), .label_size = 4, .scalar_size = 8};

    file.scanner.comments = true;
    scanner_expect(&file.scanner, "FoamFile");
    scanner_expect(&file.scanner, "{");
    for (char *key; (key = foam_file_key(&file)); g_free(key)) {
        if (g_str_equal(key, "format")) {
            file.binary = scanner_accept(&file.scanner, "binary");
        } else if (g_str_equal(key, "class")) {
            file.compact = scanner_accept(&file.scanner, "faceCompactList");
        } else if (g_str_equal(key, "arch")) {
            g_autofree char *machine = scanner_word(&file.scanner);

            file.scanner.swapped = (strstr(machine, "MSB") != NULL) != (G_BYTE_ORDER == G_BIG_ENDIAN);
            file.label_size = strstr(machine, "label=64") ? 8 : 4;
            file.scalar_size = strstr(machine, "scalar=32") ? 4 : 8;
        }
        foam_file_skip_value(&file);
    }
    file.scanner.binary = file.binary;
    return file;
}

int foam_file_open_list(FoamFile *file, int least_bytes)
{
    const int count = scanner_count(&file->scanner, scanner_integer(&file->scanner), least_bytes);

    scanner_expect(&file->scanner, "(");
    return count;
}

void foam_file_labels(FoamFile *file, GArray *labels, int low, int high)
{
    Scanner *scanner = &file->scanner;
    const char *what = _("an index");
    const gint64 stated = scanner_integer(scanner);

    if (scanner_accept(scanner, "{")) {
        /* COUNT{VALUE}: all alike, as the owners of a mesh of one cell are. */
        const int count = scanner_range(scanner, stated, 0, LIMIT_CELL_FACES, _("a count"));
        const int label = scanner_range(scanner, scanner_integer(scanner), low, high, what);

        for (int i = 0; i < count; i++)
            integers_add(labels, label);
        scanner_expect(scanner, "}");
        return;
    }
    if (stated == 0 && scanner_peek(scanner) != '(')
        return;
    scanner_expect(scanner, "(");
    for (int left = scanner_count(scanner, stated, 2); left > 0 && !scanner->fault; left--) {
        const gint64 label =
            file->binary ? scanner_binary_integer(scanner, file->label_size) : scanner_integer(scanner);

        integers_add(labels, scanner_range(scanner, label, low, high, what));
    }
    scanner_expect(scanner, ")");
}

void foam_file_points(FoamFile *file, GArray *points)
{
    Scanner *scanner = &file->scanner;

    for (int left = foam_file_open_list(file, 7); left > 0 && !scanner->fault; left--) {
        if (!file->binary)
            scanner_expect(scanner, "(");

        const Vec3 position = scanner_position(scanner, 3, file->binary ? file->scalar_size : 0);
        g_array_append_val(points, position);
        if (!file->binary)
            scanner_expect(scanner, ")");
    }
    scanner_expect(scanner, ")");
}
