/* Text for XML and HTML files. */
#pragma once

#include <glib.h>

/* Escapes markup. XML 1.0 cannot hold control characters even as references, so each becomes the symbol that
 * Unicode has for it, and names that differ only by them stay different. */
static inline char *xml_escape(const char *text)
{
    enum {
        CONTROL_PICTURES = 0x2400,
        REPLACEMENT = 0xFFFD,
    };
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) allowed = g_string_new(NULL);

    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (character < ' ' && character != '\t' && character != '\n' && character != '\r')
            character += CONTROL_PICTURES;
        g_string_append_unichar(allowed,
                                character == 0xFFFE || character == 0xFFFF ? REPLACEMENT : character);
    }
    return g_markup_escape_text(allowed->str, -1);
}
