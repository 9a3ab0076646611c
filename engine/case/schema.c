#include "case/lookup.h"

#include "case/syntax.h"

struct Schema {
    GPtrArray *kinds, *groups, *kept;
    GArray *rules;
};

Schema *schema_new(void)
{
    Schema *schema = g_new(Schema, 1);
    *schema = (Schema){g_ptr_array_new(), g_ptr_array_new(), g_ptr_array_new_with_free_func(g_free),
                       g_array_new(TRUE, TRUE, sizeof(Rule))};
    return schema;
}

void schema_free(Schema *schema)
{
    if (!schema)
        return;
    g_ptr_array_unref(schema->kinds);
    g_ptr_array_unref(schema->groups);
    g_ptr_array_unref(schema->kept);
    g_array_unref(schema->rules);
    g_free(schema);
}

void schema_add_section(Schema *schema, const SectionKind *kind)
{
    g_ptr_array_add(schema->kinds, (gpointer)kind);
}

void schema_add_group(Schema *schema, const KeyGroup *group)
{
    g_ptr_array_add(schema->groups, (gpointer)group);
}

void schema_add_rule(Schema *schema, Rule rule)
{
    g_array_append_val(schema->rules, rule);
}

void *schema_keep(Schema *schema, void *memory)
{
    g_ptr_array_add(schema->kept, memory);
    return memory;
}

const Rule *schema_rules(const Schema *schema)
{
    return (const Rule *)schema->rules->data;
}

int schema_kind_count(const Schema *schema)
{
    return (int)schema->kinds->len;
}

const SectionKind *schema_kind(const Schema *schema, int index)
{
    return schema->kinds->pdata[index];
}

const SectionKind *schema_find_kind(const Schema *schema, const char *kind)
{
    for (int i = 0; i < schema_kind_count(schema); i++)
        if (g_str_equal(schema_kind(schema, i)->name, kind))
            return schema_kind(schema, i);
    return NULL;
}

GPtrArray *schema_groups(const Schema *schema, const char *kind)
{
    GPtrArray *groups = g_ptr_array_new();
    for (guint i = 0; i < schema->groups->len; i++) {
        const KeyGroup *group = schema->groups->pdata[i];
        if (g_str_equal(group->section, kind))
            g_ptr_array_add(groups, (gpointer)group);
    }
    return groups;
}

bool schema_variant_is_chosen(const Schema *schema, const KeyGroup *group, const char *typed)
{
    if (!group->selector)
        return true;
    if (!typed)
        typed = schema_find_key(schema, group->section, group->selector)->fallback;
    if (!typed)
        return false;

    g_autofree char *bare = syntax_unquote(typed);
    g_autofree char *variant = syntax_keyword(bare);
    return g_str_equal(variant, group->variant);
}

static bool physics_is_on(const KeyGroup *group, const Document *document)
{
    return !group->physics || document_find_section(document, group->physics, NULL) >= 0;
}

/* Where several physics declare a selector, the first that is on gives its default. */
static const char *selector_value(const GPtrArray *groups, const Document *document, int section,
                                  const char *selector)
{
    const char *typed = document_get(document, section, selector);
    for (guint i = 0; !typed && i < groups->len; i++)
        if (physics_is_on(groups->pdata[i], document) && group_find_key(groups->pdata[i], selector))
            return group_find_key(groups->pdata[i], selector)->fallback;
    return typed;
}

GPtrArray *schema_active_groups(const Schema *schema, const Document *document, const char *kind, int section)
{
    GPtrArray *groups = schema_groups(schema, kind);
    for (guint i = groups->len; i-- > 0;) {
        const KeyGroup *group = groups->pdata[i];
        const char *typed =
            group->selector ? selector_value(groups, document, section, group->selector) : NULL;
        if (!physics_is_on(group, document) || !schema_variant_is_chosen(schema, group, typed))
            g_ptr_array_remove_index(groups, i);
    }
    return groups;
}

const Key *group_find_key(const KeyGroup *group, const char *name)
{
    for (const Key *key = group->keys; key->name; key++)
        if (g_str_equal(key->name, name))
            return key;
    return NULL;
}

const Key *schema_find_key(const Schema *schema, const char *kind, const char *name)
{
    g_autoptr(GPtrArray) groups = schema_groups(schema, kind);
    const Key *key = NULL;
    for (guint i = 0; !key && i < groups->len; i++)
        key = group_find_key(groups->pdata[i], name);
    return key;
}

GStrv schema_choices(const Schema *schema, const char *kind, const Key *key)
{
    if (key->choices)
        return g_strdupv((GStrv)key->choices);

    g_autoptr(GPtrArray) groups = schema_groups(schema, kind);
    GPtrArray *variants = g_ptr_array_new();
    for (guint i = 0; i < groups->len; i++) {
        const KeyGroup *group = groups->pdata[i];
        if (g_strcmp0(group->selector, key->name) == 0 &&
            !g_ptr_array_find_with_equal_func(variants, group->variant, g_str_equal, NULL))
            g_ptr_array_add(variants, g_strdup(group->variant));
    }
    g_ptr_array_add(variants, NULL);
    return (GStrv)g_ptr_array_free(variants, FALSE);
}
