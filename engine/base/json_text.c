/* JSON-GLib's own writer is not used: some releases write 2e-12.0, nan, or a bare control character. */
#include "base/json_text.h"

#include <stdbool.h>

static void append_string(GString *text, const char *string)
{
    static const char special[] = "\"\\\b\f\n\r\t", escaped[] = "\"\\bfnrt";
    g_autofree char *valid = g_utf8_make_valid(string ? string : "", -1);

    g_string_append_c(text, '"');
    for (const char *c = valid; *c; c++) {
        const char *found = strchr(special, *c);

        if (found)
            g_string_append_printf(text, "\\%c", escaped[found - special]);
        else if (g_ascii_iscntrl(*c))
            g_string_append_printf(text, "\\u%04x", *c);
        else
            g_string_append_c(text, *c);
    }
    g_string_append_c(text, '"');
}

/* A whole number keeps its point, so that it is read back as a double. */
static void append_double(GString *text, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_dtostr(digits, sizeof digits, number);
    g_string_append(text, isfinite(number) ? digits : "null");
    if (isfinite(number) && !strpbrk(digits, ".e"))
        g_string_append(text, ".0");
}

static void break_line(GString *text, gboolean pretty, int depth)
{
    if (pretty)
        g_string_append_printf(text, "\n%*s", 2 * depth, "");
}

static void append_node(GString *text, JsonNode *node, gboolean pretty, int depth);

static void append_array(GString *text, JsonArray *array, gboolean pretty, int depth)
{
    const guint length = json_array_get_length(array);

    g_string_append_c(text, '[');
    for (guint i = 0; i < length; i++) {
        if (i > 0)
            g_string_append_c(text, ',');
        break_line(text, pretty, depth + 1);
        append_node(text, json_array_get_element(array, i), pretty, depth + 1);
    }
    break_line(text, pretty && length > 0, depth);
    g_string_append_c(text, ']');
}

static void append_object(GString *text, JsonObject *object, gboolean pretty, int depth)
{
    g_autoptr(GList) names = json_object_get_members(object);

    g_string_append_c(text, '{');
    for (const GList *name = names; name; name = name->next) {
        if (name->prev)
            g_string_append_c(text, ',');
        break_line(text, pretty, depth + 1);
        append_string(text, name->data);
        g_string_append(text, pretty ? " : " : ":");
        append_node(text, json_object_get_member(object, name->data), pretty, depth + 1);
    }
    break_line(text, pretty && names, depth);
    g_string_append_c(text, '}');
}

static void append_node(GString *text, JsonNode *node, gboolean pretty, int depth)
{
    const GType type = json_node_get_value_type(node);

    if (JSON_NODE_HOLDS_OBJECT(node))
        append_object(text, json_node_get_object(node), pretty, depth);
    else if (JSON_NODE_HOLDS_ARRAY(node))
        append_array(text, json_node_get_array(node), pretty, depth);
    else if (type == G_TYPE_STRING)
        append_string(text, json_node_get_string(node));
    else if (type == G_TYPE_DOUBLE)
        append_double(text, json_node_get_double(node));
    else if (type == G_TYPE_INT64)
        g_string_append_printf(text, "%" G_GINT64_FORMAT, json_node_get_int(node));
    else if (type == G_TYPE_BOOLEAN)
        g_string_append(text, json_node_get_boolean(node) ? "true" : "false");
    else
        g_string_append(text, "null");
}

char *json_text(JsonObject *object, gboolean pretty)
{
    GString *text = g_string_new(NULL);

    append_object(text, object, pretty, 0);
    g_string_append_c(text, '\n');
    return g_string_free(text, FALSE);
}

/* Blanks the ".0" after each exponent. */
static void mend_exponents(char *text)
{
    bool quoted = false;

    for (char *c = text; *c; c++) {
        if (quoted && c[0] == '\\' && c[1]) {
            c++;
        } else if (*c == '"') {
            quoted = !quoted;
        } else if (!quoted && c[0] == 'e' && (c[1] == '-' || c[1] == '+')) {
            char *end = c + 2 + strspn(c + 2, "0123456789");

            if (end[0] == '.' && end[1] == '0')
                end[0] = end[1] = ' ';
        }
    }
}

JsonNode *json_parse(const char *text)
{
    g_autofree char *mended = g_strdup(text);

    mend_exponents(mended);
    return json_from_string(mended, NULL);
}
