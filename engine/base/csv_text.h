/* Cells of CSV files, the same in every locale. */
#pragma once

#include <glib.h>

static inline void csv_add_number(GString *row, const char *separator, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(row, separator);
    g_string_append(row, g_ascii_formatd(text, sizeof text, "%.12g", number + 0.0));
}

/* A spreadsheet would run such a text, unless an apostrophe stands before it. */
static inline gboolean csv_is_formula(const char *text)
{
    const char first = text[strspn(text, " \t\r\n")];

    return first != '\0' && strchr("=+-@", first) != NULL;
}

/* After a comma. */
static inline void csv_add_name(GString *row, const char *name)
{
    g_autoptr(GString) escaped = g_string_new(name);

    g_string_replace(escaped, "\"", "\"\"", 0);
    if (csv_is_formula(name))
        g_string_prepend_c(escaped, '\'');
    g_string_append_printf(row, strpbrk(name, ",;\"\t\r\n") ? ",\"%s\"" : ",%s", escaped->str);
}
