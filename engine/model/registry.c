#include "model/registry.h"

#include "case/implied.h"
#include "case/lookup.h"

const char *const axis_names[] = {"x", "y", "z", NULL};

static bool same_family(const ConditionType *a, const ConditionType *b)
{
    return a->keys && b->keys && g_str_equal(a->family, b->family);
}

/* One group has the keys of all the conditions of a family. */
static void declare_family(const PhysicsKind *kind, const ConditionType *const *first, Schema *schema)
{
    KeyGroup group = {.section = "boundary",
                      .title = (*first)->family,
                      .physics = kind->section.name,
                      .warn_if_inactive = true};
    GArray *keys = g_array_new(TRUE, TRUE, sizeof(Key));

    for (const ConditionType *const *type = first; *type; type++)
        for (const Key *key = (*type)->keys; same_family(*first, *type) && key->name; key++)
            g_array_append_vals(keys, key, 1);
    group.keys = schema_keep(schema, g_array_free(keys, FALSE));
    schema_add_group(schema, schema_keep(schema, g_memdup2(&group, sizeof group)));
}

void physics_kind_declare(const PhysicsKind *kind, Schema *schema)
{
    kind->declare_keys(schema);
    for (const ConditionType *const *type = kind->conditions; *type; type++) {
        const ConditionType *const *first = kind->conditions;

        while (first < type && !same_family(*first, *type))
            first++;
        if (first == type && (*type)->keys)
            declare_family(kind, type, schema);
        if ((*type)->check)
            schema_add_rule(schema, (Rule){"boundary", kind->section.name, (*type)->check});
    }
}

GPtrArray *schema_physics(const Schema *schema)
{
    GPtrArray *kinds = g_ptr_array_new();

    for (int i = 0; i < schema_kind_count(schema); i++)
        if (schema_kind(schema, i)->physics)
            g_ptr_array_add(kinds, (gpointer)schema_kind(schema, i));
    return kinds;
}

GPtrArray *case_physics(const Case *problem)
{
    GPtrArray *kinds = schema_physics(case_schema(problem));

    for (guint i = kinds->len; i-- > 0;)
        if (!case_section(problem, ((const SectionKind *)kinds->pdata[i])->name))
            g_ptr_array_remove_index(kinds, i);
    return kinds;
}

const Quantity *physics_kind_result(const PhysicsKind *kind, const char *name)
{
    for (const Quantity *result = kind->results; result->name; result++)
        if (g_str_equal(result->name, name))
            return result;
    return NULL;
}

const ConditionType *physics_kind_condition(const PhysicsKind *kind, const char *name)
{
    for (const ConditionType *const *type = kind->conditions; *type; type++)
        if (g_str_equal((*type)->name, name))
            return *type;
    return NULL;
}

const Quantity *physics_kind_result_with(const PhysicsKind *kind, QuantityFlags flags)
{
    for (const Quantity *result = kind->results; result->name; result++)
        if ((result->flags & flags) == flags)
            return result;
    return NULL;
}

const PhysicsKind *medium_physics(const Schema *schema, Medium medium)
{
    g_autoptr(GPtrArray) kinds = schema_physics(schema);

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        if (kind->usual_law && kind->section.medium == medium)
            return kind;
    }
    g_assert_not_reached();
}

bool case_offers_section(const Case *problem, const char *kind)
{
    g_autoptr(GPtrArray) kinds = schema_physics(case_schema(problem));
    bool needs_physics = false;

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *physics = kinds->pdata[i];

        if (!physics->offers || !g_strv_contains(physics->offers, kind))
            continue;
        if (case_section(problem, physics->section.name))
            return true;
        needs_physics = true;
    }
    return !needs_physics;
}

GPtrArray *case_conditions(const Case *problem)
{
    g_autoptr(GPtrArray) kinds = schema_physics(case_schema(problem));
    GPtrArray *types = g_ptr_array_new();

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        for (const ConditionType *const *type = kind->conditions; *type; type++)
            if (!(*type)->keys || case_section(problem, kind->section.name))
                g_ptr_array_add(types, (gpointer)*type);
    }
    return types;
}

bool physics_kind_needs(const PhysicsKind *kind, const char *field, const Case *problem)
{
    for (const FieldNeed *need = kind->needs; need && need->name; need++)
        if (g_str_equal(need->name, field))
            return !need->matters || need->matters(problem);
    return false;
}

bool physics_kind_feeds(const PhysicsKind *provider, const PhysicsKind *user, const Case *problem)
{
    for (const char *const *field = provider->provides; *field; field++)
        if (physics_kind_needs(user, *field, problem))
            return true;
    return false;
}

bool case_is_axisymmetric(const Case *problem)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);

    for (guint i = 0; i < kinds->len; i++) {
        const char *name = ((const SectionKind *)kinds->pdata[i])->name;

        if (schema_find_key(case_schema(problem), name, "plane") &&
            g_strcmp0(section_text(case_section(problem, name), "plane"), "axisymmetric") == 0)
            return true;
    }
    return case_has_axisymmetric_mesh(problem);
}

bool case_provides(const Case *problem, const char *field)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);

    for (guint i = 0; i < kinds->len; i++)
        if (g_strv_contains(((const PhysicsKind *)kinds->pdata[i])->provides, field))
            return true;
    return false;
}
