#include "mesher/iges_scale.h"

#include "mesh/import/scanner.h"

enum {
    DATA_COLUMNS = 72,
    RECORD_COLUMNS = 80,
    SCALE_PARAMETER = 13,
};

static GString *global_section(const GString *contents)
{
    const Scanner text = scanner_make(contents);
    GString *section = g_string_new(NULL);

    for (const char *at = text.at; text.end - at > DATA_COLUMNS && strchr("SG", at[DATA_COLUMNS]);) {
        if (at[DATA_COLUMNS] == 'G')
            g_string_append_len(section, at, DATA_COLUMNS);
        at += MIN(RECORD_COLUMNS, text.end - at);
        at += strspn(at + strspn(at, " "), "\r\n") > 0 ? strspn(at, " ") : 0;
        at += strspn(at, "\r\n");
    }
    return section;
}

/* A string is its length, H and its characters, which may be the delimiter. */
static const char *skip_parameter(const char *at, char delimiter)
{
    char *after = NULL;
    const guint64 length = g_ascii_strtoull(at, &after, 10);

    if (after > at && *after == 'H')
        at = after + 1 + MIN(length, strlen(after + 1));
    at += strcspn(at, (const char[]){delimiter, '\0'});
    return at + (*at != '\0');
}

double iges_scale(const GString *contents)
{
    g_autoptr(GString) section = global_section(contents);
    const char *at = section->str + strspn(section->str, " ");
    const char delimiter = *(g_str_has_prefix(at, "1H") ? at + 2 : ",");

    for (int parameter = 1; parameter < SCALE_PARAMETER; parameter++)
        at = skip_parameter(at, delimiter);

    g_autofree char *number =
        g_strdelimit(g_strndup(at, strcspn(at, (const char[]){delimiter, '\0'})), "Dd", 'e');
    const double scale = g_ascii_strtod(number, NULL);
    return scale == 0.0 ? 1.0 : scale;
}
