/* Reads the text of one key as the type that the schema declares. */
#include "case/case_private.h"

#include "base/nearest.h"
#include "base/text.h"
#include "case/lookup.h"
#include "case/paths.h"
#include "case/syntax.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
    MAX_ITEMS = 10000,
    MAX_SEARCHED_DECK = 1 << 20, /* bytes; the app validates at each keystroke */
};

static GStrv single(const char *text)
{
    const char *texts[] = {text, NULL};
    return g_strdupv((GStrv)texts);
}

static GStrv parse_choice(const char *typed, const Key *key, const Section *section, GError **error)
{
    g_auto(GStrv) choices = schema_choices(section->owner->schema, section->kind->name, key);
    g_autofree char *choice = syntax_keyword(typed);
    if (g_strv_contains((const char *const *)choices, choice))
        return single(choice);

    g_autofree char *message = nearest_message(key->name, typed, (const char *const *)choices);
    text_refuse(error, "%s", message);
    return NULL;
}

static GStrv parse_path(const char *typed, const Section *section, GError **error)
{
    g_autofree char *path = path_resolve(section->owner->path, typed);
    if (*typed && g_file_test(path, G_FILE_TEST_EXISTS))
        return single(path);

    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const char *entry = NULL; listing && (entry = g_dir_read_name(listing));)
        g_strv_builder_add(builder, entry);

    g_auto(GStrv) neighbours = g_strv_builder_end(builder);
    const char *nearest = nearest_name(name, (const char *const *)neighbours);
    if (nearest)
        text_refuse(error, _("the file \"%s\" does not exist; did you mean \"%s\"?"), typed, nearest);
    else
        text_refuse(error, _("the file \"%s\" does not exist; paths are relative to the case file"), typed);
    return NULL;
}

static GStrv parse_names(const char *typed, const Key *key, GError **error)
{
    g_auto(GStrv) names = syntax_split_names(typed);
    if (!names[0])
        text_refuse(error, _("has no value"));
    else if (g_strv_length(names) > MAX_ITEMS)
        text_refuse(error, _("has more than the limit of %d items"), MAX_ITEMS);
    else if (names[1] && !(key->flags & KEY_LIST))
        text_refuse(error, _("takes one name, not a list"));
    else
        return g_steal_pointer(&names);
    return NULL;
}

static GStrv parse_texts(const char *typed, const Key *key, const Section *section, GError **error)
{
    g_autofree char *bare = syntax_unquote(typed);
    switch (key->type) {
    case KEY_CHOICE:
        return parse_choice(bare, key, section, error);
    case KEY_PATH:
        return parse_path(bare, section, error);
    case KEY_TEXT:
        return single(bare);
    default:
        return parse_names(typed, key, error);
    }
}

static Value *parse_item(const char *typed, ValueContext *context, GError **error)
{
    const Key *key = context->key;
    g_autofree char *shown = text_excerpt(typed);

    if (key->type == KEY_BOOLEAN) {
        bool truth = false;
        if (syntax_boolean(typed, &truth))
            return value_new_constant(truth);
        text_refuse(error, _("\"%s\" is neither true nor false"), shown);
        return NULL;
    }
    if (key->type == KEY_UNIT) {
        Unit unit;
        g_autofree char *bare = syntax_unquote(typed);
        return unit_parse(bare, key->dimension, typed, &unit, error) ? value_new_constant(unit.scale) : NULL;
    }

    g_autoptr(Value) value = value_parse(typed, context, error);
    if (value && key->type == KEY_INTEGER) {
        const double number = value_constant(value).x;
        if (number != round(number) || fabs(number) > G_MAXINT) {
            text_refuse(error, _("\"%s\" is not a whole number of at most %d"), shown, G_MAXINT);
            return NULL;
        }
    }
    return g_steal_pointer(&value);
}

static GPtrArray *parse_values(const char *typed, ValueContext *context, GError **error)
{
    g_auto(GStrv) items = syntax_split(typed, ';');
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func((GDestroyNotify)value_free);

    if (g_strv_length(items) > MAX_ITEMS) {
        text_refuse(error, _("has more than the limit of %d items"), MAX_ITEMS);
        return NULL;
    }
    if (items[1] && context->key->flags & KEY_LIST && !value_share_unit(items, context, error))
        return NULL;
    for (GStrv item = items; *item; item++) {
        /* A list may end in a semicolon. */
        if (!**item && !item[1] && item != items)
            break;
        if (item != items && !(context->key->flags & KEY_LIST)) {
            text_refuse(error, _("takes one value, not a list; a comment starts with \"#\""));
            return NULL;
        }
        if (!**item) {
            text_refuse(error, _("an item of the list is empty"));
            return NULL;
        }
        Value *value = parse_item(*item, context, error);
        if (!value)
            return NULL;
        g_ptr_array_add(values, value);
    }
    return g_steal_pointer(&values);
}

static bool is_textual(KeyType type)
{
    return type == KEY_CHOICE || type == KEY_TEXT || type == KEY_PATH || type == KEY_PATCH ||
           type == KEY_REGION;
}

static void warn_of_outside_files(const char *source, ValueContext *context)
{
    g_autoptr(GPtrArray) paths = path_with_inclusions(source, MAX_SEARCHED_DECK);

    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *warning = path_outside_warning(context->case_path, paths->pdata[i]);

        if (warning)
            value_warn(context, "%s", warning);
    }
}

void setting_parse(Setting *setting, const Key *key, const Section *section, Problems *problems)
{
    const Case *owner = section->owner;
    g_autofree char *place = source_location_text(section_place(section, key->name));
    g_auto(ValueContext) context = {key, place, owner->path, owner->parameters, setting->line > 0};
    g_autoptr(GError) error = NULL;

    if (!*setting->typed && key->type != KEY_TEXT)
        text_refuse(&error, _("has no value"));
    else if (is_textual(key->type))
        setting->texts = parse_texts(setting->typed, key, section, &error);
    else
        setting->values = parse_values(setting->typed, &context, &error);

    if (key->type == KEY_PATH && setting->texts && context.from_file)
        warn_of_outside_files(setting->texts[0], &context);

    if (error)
        problems_error(problems, section, key->name, "%s", error->message);
    for (guint i = 0; !error && context.warnings && i < context.warnings->len; i++)
        problems_warning(problems, section, key->name, "%s", (const char *)context.warnings->pdata[i]);
}
