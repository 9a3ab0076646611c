/* Holds the sections of a case against the schema: unknown, idle and missing keys, defaults and rules. */
#include "case/case_private.h"

#include "base/nearest.h"
#include "case/lookup.h"
#include "case/syntax.h"

#include <glib/gi18n-lib.h>

static bool physics_is_on(const Section *section, const KeyGroup *group)
{
    return !group->physics || case_section(section->owner, group->physics);
}

static bool is_active(const Section *section, const KeyGroup *group)
{
    const Setting *selector = group->selector ? section_find_setting(section, group->selector) : NULL;
    return physics_is_on(section, group) &&
           schema_variant_is_chosen(section->owner->schema, group, selector ? selector->typed : NULL);
}

/* Several groups may declare one key; an active one goes first. */
static const KeyGroup *find_group(const Section *section, const GPtrArray *groups, const char *key)
{
    const KeyGroup *idle = NULL;
    for (guint i = 0; i < groups->len; i++) {
        const KeyGroup *group = groups->pdata[i];
        if (!group_find_key(group, key))
            continue;
        if (is_active(section, group))
            return group;
        idle = idle ? idle : group;
    }
    return idle;
}

static void report_unknown_key(Section *section, const GPtrArray *groups, const char *name,
                               Problems *problems)
{
    const Schema *schema = section->owner->schema;
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (guint i = 0; i < groups->len; i++)
        for (const Key *key = ((const KeyGroup *)groups->pdata[i])->keys; key->name; key++)
            if (!g_ptr_array_find_with_equal_func(known, key->name, g_str_equal, NULL))
                g_ptr_array_add(known, (gpointer)key->name);
    g_ptr_array_add(known, NULL);

    const char *nearest = nearest_name(name, (const char *const *)known->pdata);
    if (nearest)
        g_hash_table_add(section->misspelt, g_strdup(nearest));
    for (int i = 0; !nearest && i < schema_kind_count(schema); i++) {
        const SectionKind *kind = schema_kind(schema, i);
        if (schema_find_key(schema, kind->name, name)) {
            problems_error(problems, section, name, _("this key belongs in [%s%s]"), kind->name,
                           kind->named ? " NAME" : "");
            return;
        }
    }
    problems_unknown_name(problems, section, name, _("key"), name, (const char *const *)known->pdata);
}

static void warn_if_idle(const Section *section, const KeyGroup *group, const char *key, Problems *problems)
{
    if (!physics_is_on(section, group)) {
        if (group->warn_if_inactive)
            problems_warning(problems, section, key, _("has no effect, because the case has no [%s] section"),
                             group->physics);
    } else if (!is_active(section, group) && section_text(section, group->selector)) {
        problems_warning(problems, section, key, _("has no effect with %s = %s"), group->selector,
                         section_text(section, group->selector));
    }
}

static void parse_given(Section *section, const GPtrArray *groups, Problems *problems)
{
    for (guint i = 0; i < section->settings->len && !problems_are_full(problems); i++) {
        Setting *setting = section->settings->pdata[i];
        const KeyGroup *group = find_group(section, groups, setting->name);
        if (group)
            setting_parse(setting, group_find_key(group, setting->name), section, problems);
        else
            report_unknown_key(section, groups, setting->name, problems);
    }
}

static void add_defaults(Section *section, const GPtrArray *groups, Problems *problems)
{
    for (guint i = 0; i < groups->len; i++) {
        const KeyGroup *group = groups->pdata[i];
        for (const Key *key = group->keys; key->name; key++) {
            const bool takes_name = key->flags & KEY_DEFAULTS_TO_NAME;
            if ((!key->fallback && !takes_name) || section_find_setting(section, key->name) ||
                find_group(section, groups, key->name) != group)
                continue;

            g_autofree char *typed = takes_name ? syntax_quote(section->name) : g_strdup(key->fallback);
            Setting *setting = section_add_setting(section, key->name, typed, 0);
            setting->given = false;
            setting_parse(setting, key, section, problems);
        }
    }
}

static void parse_section(Section *section, Problems *problems)
{
    if (g_str_equal(section->kind->name, "parameters"))
        return;
    g_autoptr(GPtrArray) groups = schema_groups(section->owner->schema, section->kind->name);
    parse_given(section, groups, problems);
    add_defaults(section, groups, problems);
}

/* What to type for a required key. */
static char *expectation(const Section *section, const Key *key)
{
    if (key->type == KEY_NUMBER)
        return g_strdup_printf(_("%s such as \"%s\" is expected"), dimension_name(key->dimension),
                               dimension_example(key->dimension));
    if (key->type != KEY_CHOICE)
        return g_strdup(_("it has no default"));

    g_auto(GStrv) choices = schema_choices(section->owner->schema, section->kind->name, key);
    g_autofree char *list = g_strjoinv(", ", choices);
    return g_strdup_printf(_("choose from: %s"), list);
}

static void check_group(const Section *section, const KeyGroup *group, Problems *problems)
{
    bool complete = true;
    for (const Key *key = group->keys; key->name; key++) {
        const Setting *setting = section_find_setting(section, key->name);
        if (!setting && (key->flags & KEY_REQUIRED)) {
            g_autofree char *reason = expectation(section, key);
            problems_require(problems, section, key->name, reason);
            complete = false;
        }
        if (setting && !setting->values && !setting->texts)
            complete = false;
    }
    if (complete && group->check)
        group->check(section->owner, section, problems);
}

/* A physics asks nothing of the materials of another medium. */
static bool is_of_other_medium(const Section *section, const KeyGroup *group)
{
    const SectionKind *physics =
        group->physics ? schema_find_kind(section->owner->schema, group->physics) : NULL;

    return physics && g_str_equal(section->kind->name, "material") &&
           case_has_medium(section->owner, MEDIUM_FLUID) && physics->medium != material_medium(section);
}

static void check_rules(const Section *section, Problems *problems)
{
    for (guint i = 0; i < section->settings->len; i++) {
        const Setting *setting = section->settings->pdata[i];
        if (!setting->values && !setting->texts)
            return;
    }
    for (const Rule *rule = schema_rules(section->owner->schema); rule->section; rule++)
        if (g_str_equal(rule->section, section->kind->name) &&
            (!rule->physics || case_section(section->owner, rule->physics)))
            rule->check(section->owner, section, problems);
}

static void check_section(const Section *section, Problems *problems)
{
    g_autoptr(GPtrArray) groups = schema_groups(section->owner->schema, section->kind->name);
    for (guint i = 0; i < section->settings->len; i++) {
        const Setting *setting = section->settings->pdata[i];
        const KeyGroup *group = setting->given ? find_group(section, groups, setting->name) : NULL;
        if (group)
            warn_if_idle(section, group, setting->name, problems);
    }
    for (guint i = 0; i < groups->len; i++)
        if (is_active(section, groups->pdata[i]) && !is_of_other_medium(section, groups->pdata[i]))
            check_group(section, groups->pdata[i], problems);
    check_rules(section, problems);
    section_check_steady(section, problems);
}

void case_validate(Case *self, Problems *problems)
{
    for (int i = 0; i < schema_kind_count(self->schema); i++) {
        const SectionKind *kind = schema_kind(self->schema, i);
        if (case_section(self, kind->name))
            continue;
        if (kind->required)
            problems_add_missing(problems, (SourceLocation){.path = self->path, .kind = kind->name},
                                 _("this section is missing"));
        if (!kind->named)
            parse_section(case_add_defaults(self, kind), problems);
    }

    /* A rule may look into other sections, so all are parsed first. */
    for (guint i = 0; i < self->sections->len; i++)
        parse_section(self->sections->pdata[i], problems);
    for (guint i = 0; i < self->sections->len && !problems_are_full(problems); i++)
        check_section(self->sections->pdata[i], problems);
}
