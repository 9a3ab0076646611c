/* value  = scalar | "(" scalar "," scalar ["," scalar] ")" [unit] | table
 * scalar = number [unit] | expression ["[" unit "]"] | table
 * table  = "table(" (rows | quoted path) ")" [unit]
 * A unit may always stand in square brackets. */
#include "case/value_private.h"

#include "base/commas.h"
#include "base/text.h"
#include "case/paths.h"
#include "case/syntax.h"
#include "case/table_header.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A value's text, parted from its unit. */
typedef struct {
    char *body;
    char *unit; /* "" for none */
    const char *whole;
} Phrase;

static void phrase_clear(Phrase *phrase)
{
    g_free(phrase->body);
    g_free(phrase->unit);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Phrase, phrase_clear)

void value_context_clear(ValueContext *context)
{
    g_clear_pointer(&context->warnings, g_ptr_array_unref);
    g_clear_pointer(&context->unit, g_free);
}

/* The "(" of "table(", or NULL. */
static const char *table_bracket(const char *text)
{
    if (g_ascii_strncasecmp(text, "table", strlen("table")) != 0)
        return NULL;
    text += strlen("table");
    text += strspn(text, " \t");
    return *text == '(' ? text : NULL;
}

/* The texts between the commas of "(a, b, c)" at the start of the text, or NULL if it is no vector. */
static GStrv vector_parts(const char *text)
{
    const char *close = *text == '(' ? syntax_closing_bracket(text) : NULL;
    if (!close)
        return NULL;
    g_autofree char *inner = syntax_trim(text + 1, close);
    g_auto(GStrv) parts = syntax_split(inner, ',');
    return parts[1] ? g_steal_pointer(&parts) : NULL;
}

/* Whether what follows a number is its unit, and not the rest of an expression. */
static bool is_unit(const char *rest, const ValueContext *context)
{
    static const char *const inverses[] = {"/K", "/°C", "/degC", "/C", "/°F", "/degF", "/s", NULL};
    if (g_strv_contains(inverses, rest))
        return !parameter_find(context->parameters, rest + 1);
    if (g_regex_match_simple("^(and|or)\\b", rest, 0, 0))
        return false;
    if (g_str_has_prefix(rest, "1/") || g_str_has_prefix(rest, "10^"))
        return true;
    return !strpbrk(rest, "<>=?") && (g_ascii_isalpha(*rest) || *rest == '%' || g_str_has_prefix(rest, "°"));
}

static Phrase phrase_of(const char *text, const ValueContext *context)
{
    const char *end = text + strlen(text), *open = strrchr(text, '[');
    if (open && end[-1] == ']')
        return (Phrase){syntax_trim(text, open), syntax_trim(open + 1, end - 1), text};

    g_auto(GStrv) parts = vector_parts(text);
    const char *bracket = parts ? text : table_bracket(text);
    const char *close = bracket ? syntax_closing_bracket(bracket) : NULL;
    if (close)
        return (Phrase){syntax_trim(text, close + 1), syntax_trim(close + 1, end), text};

    g_autofree char *plain = text_plain(text);
    const gsize digits = text_number_length(plain);
    const char *rest = plain + digits + strspn(plain + digits, " ");
    /* Fortran's "1.0d-3" is not per day cubed. */
    const bool is_fortran =
        digits > 0 && g_ascii_tolower(plain[digits]) == 'd' && text_number_length(plain + digits + 1);
    if (digits > 0 && !is_fortran && is_unit(rest, context))
        return (Phrase){g_strndup(plain, digits), g_strdup(rest), text};
    return (Phrase){g_strdup(text), g_strdup(""), text};
}

static bool parse_unit(const Phrase *phrase, ValueContext *context, Unit *unit, GError **error)
{
    if (*phrase->unit) {
        g_free(context->unit);
        context->unit = g_strdup(phrase->unit);
    }
    if (!context->key)
        return unit_parse_any(phrase->unit, unit, error);
    if (context->key->type == KEY_CONDITION && *phrase->unit)
        return text_refuse(error, _("a condition takes no unit; x, y and z are in metres"));
    return unit_parse(phrase->unit, context->key->dimension, phrase->whole, unit, error);
}

static bool has_flag(const Key *key, KeyFlags flags)
{
    return key && (key->flags & flags);
}

static Dimension abscissa_of(const Key *key)
{
    return has_flag(key, KEY_VARIES_WITH_STRAIN) ? DIMENSION_NONE : DIMENSION_TIME;
}

static bool read_header_unit(const Table *table, int column, const char *given, ValueContext *context,
                             HeaderUnit *found, GError **error)
{
    const Dimension dimension = column == 0 ? abscissa_of(context->key) : context->key->dimension;

    if (!table_header_unit(table, column, dimension, given, found, error))
        return false;
    if (found->doubt)
        value_warn(context, "%s", found->doubt);
    g_clear_pointer(&found->doubt, g_free);
    return true;
}

/* A file's header may name the unit of each column, and the axis of each column of a vector. */
static bool add_columns(Value *value, Table *table, const char *unit_text, Unit unit, ValueContext *context,
                        GError **error)
{
    int axes[TABLE_MAX_COLUMNS] = {0};
    const int first = value->count;
    bool some_scaled = false, some_bare = false;
    HeaderUnit time;

    if (!read_header_unit(table, 0, "", context, &time, error) ||
        (table->columns > 2 && !table_header_axes(table, axes, error)))
        return false;
    for (int column = 1; column < table->columns; column++) {
        HeaderUnit own;

        if (!read_header_unit(table, column, unit_text, context, &own, error))
            return false;
        while (value->count <= first + axes[column])
            value->components[value->count++] = (Component){.unit.scale = 1.0};
        value->components[first + axes[column]] = (Component){.table = table_ref(table),
                                                              .column = column,
                                                              .time_scale = time.unit.scale,
                                                              .unit = own.named ? own.unit : unit};
        some_scaled |= !unit_equal(own.unit, (Unit){.scale = 1.0});
        some_bare |= !own.named && !*unit_text;
    }
    return !(some_scaled && some_bare) ||
           text_refuse(error,
                       _("%s: the header gives a unit for some components only; give it for each, or "
                         "after the table"),
                       table->file);
}

static Table *parse_table(const char *body, ValueContext *context, GError **error)
{
    const char *open = table_bracket(body), *close = syntax_closing_bracket(open);
    if (!close || close[1]) {
        text_refuse(error,
                    _("a table is written \"table(0 0; 10 133) [unit]\", and is no part of an expression"));
        return NULL;
    }

    g_autofree char *inner = syntax_trim(open + 1, close);
    g_autofree char *name = syntax_unquote(inner);
    if (g_str_equal(name, inner) && !g_ascii_isalpha(*inner))
        return table_from_text(inner, error);

    g_autofree char *path = path_resolve(context->case_path, name);
    g_autofree char *outside = context->from_file ? path_outside_warning(context->case_path, path) : NULL;
    if (outside)
        value_warn(context, "%s", outside);
    return table_from_file(path, name, abscissa_of(context->key), error);
}

/* Fills one component for each column of values: exactly one, unless the table is a whole vector. */
static bool add_table(Value *value, const Phrase *phrase, bool is_vector, ValueContext *context,
                      GError **error)
{
    Unit unit;
    if (!has_flag(context->key, KEY_VARIES_IN_TIME | KEY_VARIES_WITH_STRAIN))
        return text_refuse(error, _("cannot vary in time, so it cannot be a table"));

    g_autoptr(Table) table = parse_table(phrase->body, context, error);
    if (!table || !parse_unit(phrase, context, &unit, error))
        return false;
    if (is_vector && table->columns == 2)
        return text_refuse(error, _("a vector is expected: each row holds a time and 2 or 3 components"));
    if (!is_vector && table->columns != 2)
        return text_refuse(error, _("the table has %d columns; a time and one value are expected"),
                           table->columns);

    value->varies_in_time = true;
    return add_columns(value, table, phrase->unit, unit, context, error);
}

static bool varies_in_space(const Expression *expression)
{
    return expression_uses(expression, "x") || expression_uses(expression, "y") ||
           expression_uses(expression, "z");
}

static bool check_variables(const Expression *expression, const Key *key, GError **error)
{
    if (varies_in_space(expression) && !has_flag(key, KEY_VARIES_IN_SPACE) &&
        !(key && key->type == KEY_CONDITION))
        return text_refuse(error, _("cannot vary in space, so it cannot use x, y or z"));
    if (expression_uses(expression, "t") && !has_flag(key, KEY_VARIES_IN_TIME))
        return text_refuse(error, _("cannot vary in time, so it cannot use t"));
    if (expression_uses(expression, "ep") && !has_flag(key, KEY_VARIES_WITH_STRAIN))
        return text_refuse(error, _("is not a hardening curve, so it cannot use ep"));
    return true;
}

static bool add_scalar(Value *value, const Phrase *phrase, ValueContext *context, GError **error)
{
    if (table_bracket(phrase->body))
        return add_table(value, phrase, false, context, error);

    Component *component = &value->components[value->count++];
    g_autofree char *plain = text_plain(phrase->body);
    if (*plain && text_number_length(plain) == strlen(plain)) {
        component->constant = g_ascii_strtod(plain, NULL);
        if (!parse_unit(phrase, context, &component->unit, error))
            return false;
        context->offset = component->unit.offset;
        return true;
    }

    g_autoptr(Expression) expression = expression_new(plain, context->parameters, error);
    if (!expression || !check_variables(expression, context->key, error) ||
        !parse_unit(phrase, context, &component->unit, error) ||
        !value_check_dimension(expression, plain, phrase->unit, component->unit, context, error))
        return false;

    const bool in_time = expression_uses(expression, "t") || expression_uses(expression, "ep");
    const bool in_space = varies_in_space(expression);
    value->varies_in_time |= in_time;
    value->varies_in_space |= in_space;
    if (in_time || in_space)
        component->expression = g_steal_pointer(&expression);
    else
        component->constant = expression_evaluate(expression, vec3(0.0, 0.0, 0.0), 0.0);
    return true;
}

static bool add_vector(Value *value, const Phrase *phrase, GStrv parts, ValueContext *context, GError **error)
{
    if (!commas_check(phrase->body + 1, error))
        return false;
    if (g_strv_length(parts) == 3 && commas_judge(phrase->body + 1) == COMMAS_DOUBTFUL)
        value_warn(context,
                   _("is read as the three components %s, %s and %s; a number takes no thousands "
                     "separator. Put a blank after each comma if this is meant"),
                   parts[0], parts[1], parts[2]);
    if (g_strv_length(parts) > 3)
        return text_refuse(error, _("a vector has 2 or 3 components, not %u"), g_strv_length(parts));

    bool some_have_units = false, some_are_bare = false;
    for (; *parts; parts++) {
        g_auto(Phrase) part = phrase_of(*parts, context);
        const bool has_unit = *part.unit != '\0';
        if (has_unit && *phrase->unit)
            return text_refuse(error, _("give the unit once after the vector, or on each component"));

        const Phrase joined = {part.body, has_unit ? part.unit : phrase->unit, phrase->whole};
        if (!add_scalar(value, &joined, context, error))
            return false;
        some_have_units |= has_unit;
        some_are_bare |= !has_unit && text_number_length(part.body) == strlen(part.body) &&
                         value->components[value->count - 1].constant != 0.0;
    }
    if (some_have_units && some_are_bare)
        return text_refuse(error, _("give the unit once after the vector, or on each component"));
    return true;
}

static bool add_components(Value *value, const char *text, ValueContext *context, GError **error)
{
    g_auto(Phrase) phrase = phrase_of(text, context);
    g_auto(GStrv) parts = vector_parts(phrase.body);
    g_autofree char *shown = text_excerpt(text);
    const bool wants_vector =
        context->key && (context->key->type == KEY_VECTOR || (context->key->flags & KEY_OR_VECTOR && parts));

    if (!wants_vector && parts)
        return text_refuse(error, _("\"%s\" is a vector; a single number is expected"), shown);
    if (!wants_vector)
        return add_scalar(value, &phrase, context, error);
    if (table_bracket(phrase.body))
        return add_table(value, &phrase, true, context, error);
    if (!parts || syntax_closing_bracket(phrase.body)[1])
        return text_refuse(error, _("\"%s\" is not a vector; one such as \"(0, 1, 0) %s\" is expected"),
                           shown, dimension_display_unit(context->key->dimension));
    return add_vector(value, &phrase, parts, context, error);
}

Value *value_parse(const char *text, ValueContext *context, GError **error)
{
    g_autoptr(Value) value = g_new0(Value, 1);
    value->key = context->key;
    value->place = g_strdup(context->place);
    if (!add_components(value, text, context, error) || !value_check_range(value, text, error))
        return NULL;
    return g_steal_pointer(&value);
}
