#include "case/case_private.h"
#include "case/lookup.h"

#include "base/text.h"

static void free_setting(gpointer data)
{
    Setting *setting = data;
    g_free(setting->name);
    g_free(setting->typed);
    g_clear_pointer(&setting->values, g_ptr_array_unref);
    g_strfreev(setting->texts);
    g_free(setting);
}

static void free_section(gpointer data)
{
    Section *section = data;
    g_free(section->name);
    g_ptr_array_unref(section->settings);
    g_hash_table_unref(section->misspelt);
    g_free(section);
}

static void clear_parameter(gpointer data)
{
    Parameter *parameter = data;
    g_free(parameter->name);
    g_free(parameter->unit);
}

Case *case_new(const Schema *schema, const char *path)
{
    Case *self = g_new(Case, 1);
    *self = (Case){
        .schema = schema,
        .path = g_strdup(path),
        .sections = g_ptr_array_new_with_free_func(free_section),
        .by_kind = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref),
        .defaults = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_section),
        .parameters = g_array_new(FALSE, FALSE, sizeof(Parameter)),
    };
    g_array_set_clear_func(self->parameters, clear_parameter);
    return self;
}

void case_free(Case *self)
{
    if (!self)
        return;
    g_free(self->path);
    g_ptr_array_unref(self->sections);
    g_hash_table_unref(self->by_kind);
    g_hash_table_unref(self->defaults);
    g_array_unref(self->parameters);
    g_strfreev(self->overrides);
    g_free(self);
}

static Section *section_new(const Case *owner, const SectionKind *kind, const char *name, int line)
{
    Section *section = g_new(Section, 1);
    *section = (Section){owner,
                         kind,
                         g_strdup(name),
                         line,
                         g_ptr_array_new_with_free_func(free_setting),
                         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return section;
}

Section *case_add_section(Case *self, const SectionKind *kind, const char *name, int line)
{
    Section *section = section_new(self, kind, name, line);
    if (!g_hash_table_contains(self->by_kind, kind->name))
        g_hash_table_insert(self->by_kind, (gpointer)kind->name, g_ptr_array_new());
    g_ptr_array_add(g_hash_table_lookup(self->by_kind, kind->name), section);
    g_ptr_array_add(self->sections, section);
    return section;
}

Section *case_add_defaults(Case *self, const SectionKind *kind)
{
    Section *section = section_new(self, kind, "", 0);
    g_hash_table_insert(self->defaults, (gpointer)kind->name, section);
    return section;
}

Setting *section_add_setting(Section *section, const char *key, const char *typed, int line)
{
    Setting *setting = g_new(Setting, 1);
    *setting = (Setting){.name = g_strdup(key), .typed = g_strdup(typed), .line = line, .given = true};
    g_ptr_array_add(section->settings, setting);
    return setting;
}

Setting *section_find_setting(const Section *section, const char *key)
{
    for (guint i = 0; section && i < section->settings->len; i++) {
        Setting *setting = section->settings->pdata[i];
        if (g_str_equal(setting->name, key))
            return setting;
    }
    return NULL;
}

const char *case_path(const Case *self)
{
    return self->path;
}

int case_count(const Case *self, const char *kind)
{
    const GPtrArray *sections = g_hash_table_lookup(self->by_kind, kind);
    return sections ? (int)sections->len : 0;
}

const Section *case_nth(const Case *self, const char *kind, int index)
{
    const GPtrArray *sections = g_hash_table_lookup(self->by_kind, kind);
    return sections && (guint)index < sections->len ? sections->pdata[index] : NULL;
}

const Section *case_section(const Case *self, const char *kind)
{
    return case_nth(self, kind, 0);
}

const Section *case_find(const Case *self, const char *kind, const char *name)
{
    const GPtrArray *sections = g_hash_table_lookup(self->by_kind, kind);
    for (guint i = 0; sections && i < sections->len; i++)
        if (g_str_equal(section_name(sections->pdata[i]), name ? name : ""))
            return sections->pdata[i];
    return NULL;
}

const Section *case_section_or_defaults(const Case *self, const char *kind)
{
    const Section *section = case_section(self, kind);
    return section ? section : g_hash_table_lookup(self->defaults, kind);
}

int case_parameter_count(const Case *self)
{
    return (int)self->parameters->len;
}

const char *case_parameter_name(const Case *self, int index)
{
    return g_array_index(self->parameters, Parameter, index).name;
}

double case_parameter_value(const Case *self, int index)
{
    return g_array_index(self->parameters, Parameter, index).value;
}

double case_parameter_length_power(const Case *self, int index)
{
    const InferredDimension dimension = g_array_index(self->parameters, Parameter, index).dimension;
    const double power = dimension.likely.of[BASE_METRE];

    return dimension.has_units && isfinite(power) &&
                   powers_fit(dimension.likely, (Powers){.of[BASE_METRE] = power, .of[BASE_RADIAN] = NAN})
               ? power
               : 0.0;
}

const char *section_name(const Section *section)
{
    return section->name;
}

bool section_has(const Section *section, const char *key)
{
    const Setting *setting = section_find_setting(section, key);
    return setting && setting->given;
}

bool section_varies_in_space(const Section *section)
{
    for (guint i = 0; i < section->settings->len; i++) {
        const GPtrArray *values = ((const Setting *)section->settings->pdata[i])->values;
        for (guint j = 0; values && j < values->len; j++)
            if (value_varies_in_space(values->pdata[j]))
                return true;
    }
    return false;
}

int section_list_length(const Section *section, const char *key)
{
    const Setting *setting = section_find_setting(section, key);
    if (setting && setting->texts)
        return (int)g_strv_length(setting->texts);
    return setting && setting->values ? (int)setting->values->len : 0;
}

const Value *section_list_value(const Section *section, const char *key, int index)
{
    const Setting *setting = section_find_setting(section, key);
    return setting && setting->values && (guint)index < setting->values->len ? setting->values->pdata[index]
                                                                             : NULL;
}

const Value *section_value(const Section *section, const char *key)
{
    return section_list_value(section, key, 0);
}

double section_number(const Section *section, const char *key)
{
    const Value *value = section_value(section, key);
    return value ? value_constant(value).x : 0.0;
}

bool section_boolean(const Section *section, const char *key)
{
    return section_number(section, key) != 0.0;
}

const char *const *section_names(const Section *section, const char *key)
{
    const Setting *setting = section_find_setting(section, key);
    return setting ? (const char *const *)setting->texts : NULL;
}

const char *section_text(const Section *section, const char *key)
{
    const char *const *texts = section_names(section, key);
    return texts ? texts[0] : NULL;
}

SourceLocation section_place(const Section *section, const char *key)
{
    const Setting *setting = key ? section_find_setting(section, key) : NULL;
    const bool given = setting && setting->given;
    return (SourceLocation){.path = section->owner->path,
                            .line = given ? setting->line : section->line,
                            .overridden = given && setting->line == 0,
                            .kind = section->kind->name,
                            .name = section->name,
                            .key = key};
}

const Schema *case_schema(const Case *self)
{
    return self->schema;
}

bool case_has_medium(const Case *self, Medium medium)
{
    for (int i = 0; i < schema_kind_count(self->schema); i++) {
        const SectionKind *kind = schema_kind(self->schema, i);

        if (kind->physics && kind->medium == medium && case_section(self, kind->name))
            return true;
    }
    return false;
}

Medium material_medium(const Section *material)
{
    const Schema *schema = material->owner->schema;
    g_autoptr(GPtrArray) groups = schema_groups(schema, material->kind->name);

    for (guint i = 0; i < groups->len; i++) {
        const KeyGroup *group = groups->pdata[i];

        if (group->selector && group->physics && case_section(material->owner, group->physics) &&
            g_strcmp0(section_text(material, group->selector), group->variant) == 0)
            return schema_find_kind(schema, group->physics)->medium;
    }
    return MEDIUM_SOLID;
}

bool section_gives(const Section *section, const char *key)
{
    return section_has(section, key) &&
           (schema_find_key(section->owner->schema, section->kind->name, key)->type != KEY_BOOLEAN ||
            section_boolean(section, key));
}
