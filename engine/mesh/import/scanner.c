#include "mesh/import/scanner.h"

#include "base/text.h"
#include "mesh/core/limits.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    CHUNK_SIZE = 1 << 16
};

static bool refuse_size(const char *path, gsize limit, GError **error)
{
    g_autofree char *size = g_format_size(limit);

    return text_refuse(error, _("%s is larger than %s, the limit on this machine"), path, size);
}

static bool read_unpacked(const char *path, gsize limit, GString *contents, GError **error)
{
    gzFile file = gzopen(path, "rbe");
    char chunk[CHUNK_SIZE];
    int count = 0;

    if (!file)
        return text_refuse(error, _("cannot read %s: %s"), path, g_strerror(errno));
    while (contents->len <= limit && (count = gzread(file, chunk, sizeof chunk)) > 0)
        g_string_append_len(contents, chunk, count);

    const int status = gzclose(file);
    if (contents->len > limit)
        return refuse_size(path, limit, error);
    if (count < 0 || status != Z_OK)
        return text_refuse(error, _("cannot read %s: it is damaged or cut short"), path);
    return true;
}

static bool read_regular(const char *path, GString *contents, GError **error)
{
    const gsize limit = limit_file_size();
    struct stat facts;

    if (stat(path, &facts) != 0)
        return text_refuse(error, _("cannot read %s: %s"), path, g_strerror(errno));
    if (!S_ISREG(facts.st_mode))
        return text_refuse(error, _("%s is not an ordinary file"), path);
    if ((gsize)facts.st_size > limit)
        return refuse_size(path, limit, error);
    return read_unpacked(path, limit, contents, error);
}

/* Windows editors and shells save "Unicode" text so. The mark stays, as that of UTF-8. */
static void convert_utf16(GString *contents)
{
    const bool little = g_str_has_prefix(contents->str, "\xFF\xFE");
    gsize length = 0;

    if (!little && !g_str_has_prefix(contents->str, "\xFE\xFF"))
        return;

    g_autofree char *text = g_convert(contents->str, (gssize)contents->len, "UTF-8",
                                      little ? "UTF-16LE" : "UTF-16BE", NULL, &length, NULL);
    if (text && strlen(text) == length)
        g_string_assign(contents, text);
}

GString *read_source_file(const char *path, GError **error)
{
    g_autoptr(GString) contents = g_string_new(NULL);

    if (!read_regular(path, contents, error))
        return NULL;
    convert_utf16(contents);
    return g_steal_pointer(&contents);
}

Scanner scanner_make(const GString *contents)
{
    const int mark = strncmp(contents->str, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;

    return (Scanner){contents->str, contents->str + mark, contents->str + contents->len};
}

void scanner_clear(Scanner *scanner)
{
    g_clear_pointer(&scanner->fault, g_free);
}

void scanner_fail(Scanner *scanner, const char *format, ...)
{
    va_list arguments;
    long line = 1;

    if (scanner->fault)
        return;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    for (const char *c = scanner->start; c < scanner->at; c++)
        line += *c == '\n';
    scanner->fault = scanner->binary
                         ? g_strdup_printf(_("byte %ld: %s"), (long)(scanner->at - scanner->start), message)
                         : g_strdup_printf(_("line %ld: %s"), line, message);
    scanner->at = scanner->end;
}

bool scanner_pass(const Scanner *scanner, GError **error)
{
    return !scanner->fault || text_refuse(error, "%s", scanner->fault);
}

static void fail_expecting(Scanner *scanner, const char *what)
{
    if (scanner->at == scanner->end)
        scanner_fail(scanner, _("the file ends too early"));
    else
        scanner_fail(scanner, _("%s is expected"), what);
}

void scanner_skip_line(Scanner *scanner)
{
    const char *newline = memchr(scanner->at, '\n', scanner->end - scanner->at);

    scanner->at = newline ? newline + 1 : scanner->end;
}

void scanner_skip_past(Scanner *scanner, const char *text)
{
    const char *found = memmem(scanner->at, scanner->end - scanner->at, text, strlen(text));

    if (found)
        scanner->at = found + strlen(text);
    else
        scanner_fail(scanner, _("the file ends without \"%s\""), text);
}

char scanner_peek(Scanner *scanner)
{
    for (;;) {
        while (g_ascii_isspace(*scanner->at))
            scanner->at++;
        if (!scanner->comments || scanner->at[0] != '/')
            return *scanner->at;
        if (scanner->at[1] == '/')
            scanner_skip_line(scanner);
        else if (scanner->at[1] == '*')
            scanner_skip_past(scanner, "*/");
        else
            return '/';
    }
}

bool scanner_done(Scanner *scanner)
{
    scanner_peek(scanner);
    return scanner->at == scanner->end;
}

bool scanner_accept(Scanner *scanner, const char *text)
{
    scanner_peek(scanner);
    if (g_ascii_strncasecmp(scanner->at, text, strlen(text)) != 0)
        return false;
    scanner->at += strlen(text);
    return true;
}

void scanner_expect(Scanner *scanner, const char *text)
{
    if (scanner_accept(scanner, text))
        return;

    g_autofree char *quoted = g_strdup_printf("\"%s\"", text);
    fail_expecting(scanner, quoted);
}

static gint64 read_digits(Scanner *scanner, int base)
{
    const bool negative = scanner_peek(scanner) == '-';
    const char *c = scanner->at + (negative || *scanner->at == '+');
    const char *first = c;
    gint64 value = 0;

    for (; base == 10 ? g_ascii_isdigit(*c) : g_ascii_isxdigit(*c); c++) {
        if (value > G_MAXINT64 / 32) {
            scanner_fail(scanner, _("a number is too large"));
            return 0;
        }
        value = base * value + (*c <= '9' ? *c - '0' : g_ascii_xdigit_value(*c));
    }
    if (c == first || *c == '.') {
        fail_expecting(scanner, _("a whole number"));
        return 0;
    }
    scanner->at = c;
    return negative ? -value : value;
}

gint64 scanner_integer(Scanner *scanner)
{
    return read_digits(scanner, 10);
}

gint64 scanner_hexadecimal(Scanner *scanner)
{
    return read_digits(scanner, 16);
}

double scanner_real(Scanner *scanner)
{
    char *after = NULL;

    scanner_peek(scanner);

    const double value = g_ascii_strtod(scanner->at, &after);
    if (after == scanner->at) {
        fail_expecting(scanner, _("a number"));
        return 0.0;
    }
    scanner->at = after;
    return value;
}

/* Text that is not UTF-8 comes from Windows as a rule. */
static char *valid_text(const char *text, gsize length)
{
    g_autofree char *copy = g_strndup(text, length);
    char *converted = g_utf8_validate(copy, -1, NULL)
                          ? g_steal_pointer(&copy)
                          : g_convert(copy, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

    converted = converted ? converted : g_utf8_make_valid(copy, -1);
    for (char *c = converted; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return converted;
}

char *scanner_word(Scanner *scanner)
{
    const bool quoted = scanner_accept(scanner, "\"");
    const char *first = scanner->at;
    const gsize length = strcspn(first, quoted ? "\"\n" : " \t\r\n(){};");

    scanner->at += length;
    if (quoted)
        scanner_expect(scanner, "\"");
    else if (length == 0)
        fail_expecting(scanner, _("a word"));
    return valid_text(first, length);
}

char *scanner_line(Scanner *scanner)
{
    const char *first = scanner->at;

    scanner_skip_line(scanner);
    return g_strstrip(valid_text(first, scanner->at - first));
}

typedef union {
    guint8 bytes[8];
    gint8 int8;
    gint16 int16;
    gint32 int32;
    gint64 int64;
    float single;
    double real;
} BinaryNumber;

static BinaryNumber read_binary(Scanner *scanner, int size)
{
    BinaryNumber number = {0};

    if (scanner->end - scanner->at < size) {
        scanner_fail(scanner, _("the file ends too early"));
        return number;
    }
    for (int i = 0; i < size; i++)
        number.bytes[scanner->swapped ? size - 1 - i : i] = (guint8)scanner->at[i];
    scanner->at += size;
    return number;
}

gint64 scanner_binary_integer(Scanner *scanner, int size)
{
    const BinaryNumber number = read_binary(scanner, size);

    return size == 8 ? number.int64 : size == 4 ? number.int32 : size == 2 ? number.int16 : number.int8;
}

double scanner_binary_real(Scanner *scanner, int size)
{
    const BinaryNumber number = read_binary(scanner, size);

    return size == 8 ? number.real : number.single;
}

Vec3 scanner_position(Scanner *scanner, int dimension, int size)
{
    Vec3 position = {0};

    for (int axis = 0; axis < dimension; axis++)
        position.at[axis] = size ? scanner_binary_real(scanner, size) : scanner_real(scanner);
    return position;
}

int scanner_count(Scanner *scanner, gint64 count, int least_bytes)
{
    if (count >= 0 && count <= MIN((scanner->end - scanner->at) / least_bytes, G_MAXINT / 2))
        return (int)count;
    scanner_fail(scanner, _("a count of %lld is more than the file holds; is it cut short?"),
                 (long long)count);
    return 0;
}

int scanner_range(Scanner *scanner, gint64 value, int low, int high, const char *what)
{
    if (value >= low && value <= high)
        return (int)value;
    scanner_fail(scanner, _("%s is %lld, not from %d to %d"), what, (long long)value, low, high);
    return low;
}
