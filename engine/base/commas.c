#include "base/commas.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The digits before a comma, if they are a whole number, and not the end of a name, fraction or exponent. */
static gsize digits_before(const char *list, const char *comma)
{
    const char *start = comma;
    while (start > list && g_ascii_isdigit(start[-1]))
        start--;
    if (start > list && (g_ascii_isalpha(start[-1]) || strchr("._", start[-1])))
        return 0;
    if (start > list + 2 && strchr("+-", start[-1]) && strchr("eE", start[-2]) && g_ascii_isdigit(start[-3]))
        return 0;
    return (gsize)(comma - start);
}

Commas commas_judge(const char *list)
{
    bool spaced = false, has_point = false, may_group = false, may_be_decimal = false, quoted = false;
    int depth = 0;

    for (const char *at = list; *at && depth >= 0; at++) {
        quoted ^= *at == '"';
        depth += quoted ? 0 : (*at == '(') - (*at == ')');
        has_point |= !quoted && *at == '.';
        if (quoted || depth != 0 || *at != ',')
            continue;

        const gsize before = digits_before(list, at), after = strspn(at + 1, G_CSET_DIGITS);
        spaced |= g_unichar_isspace(g_utf8_get_char(at + 1));
        if (before == 0 || after == 0)
            continue;
        if (after > 1 && at[1] == '0')
            return COMMAS_AMBIGUOUS;
        may_group |= after == 3 && before <= 3 && *(at - before) != '0';
        may_be_decimal |= at[1] != '0';
    }
    if (spaced && (may_group || (may_be_decimal && !has_point)))
        return COMMAS_AMBIGUOUS;
    return may_group ? COMMAS_DOUBTFUL : COMMAS_CLEAR;
}

bool commas_check(const char *list, GError **error)
{
    return commas_judge(list) != COMMAS_AMBIGUOUS ||
           text_refuse(error,
                       _("a comma between digits is ambiguous here; write numbers with a decimal point "
                         "and no thousands separator, and a blank after each comma between them"));
}
