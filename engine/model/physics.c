#include "model/physics.h"

#include "model/registry.h"

void physics_init(Physics *self, const PhysicsType *type, Model *model)
{
    *self = (Physics){.type = type, .model = model, .stored = g_array_new(FALSE, FALSE, sizeof(Stored))};
    self->fields = g_array_new(FALSE, FALSE, sizeof(Quantity));
    self->totals = g_array_new(FALSE, FALSE, sizeof(Quantity));
    self->global_output_names = g_ptr_array_new_with_free_func(g_free);
    self->global_outputs = g_array_new(FALSE, TRUE, sizeof(double));
}

void physics_store(Physics *self, const char *name, StoredAt at, Mapping mapping, int width, double *values)
{
    Stored stored = {name, at, mapping, width};

    g_assert(at == STORED_ONCE ? mapping == MAP_COPIED || mapping == MAP_BY_FACES || mapping == MAP_RESET
                               : mapping != MAP_COPIED);
    g_assert(at != STORED_AT_NODES || (mapping != MAP_NEAREST && mapping != MAP_CONSERVED));
    g_assert(mapping != MAP_CONSERVED || width == 1);
    stored.values = values;
    g_array_append_val(self->stored, stored);
}

void physics_add_global_output(Physics *self, const char *owner, const char *column)
{
    g_ptr_array_add(self->global_output_names, g_strconcat(owner, ".", column, NULL));
    g_array_set_size(self->global_outputs, self->global_output_names->len);
}

void physics_free(Physics *self)
{
    g_array_unref(self->fields);
    g_array_unref(self->totals);
    g_array_unref(self->stored);
    g_ptr_array_unref(self->global_output_names);
    g_array_unref(self->global_outputs);
    self->type->free(self);
}

static void add_result(const Physics *self, const char *name, GArray *quantities)
{
    const Quantity *result = physics_kind_result(self->type->kind, name);

    g_assert(result);
    g_array_append_vals(quantities, result, 1);
}

void physics_add_field(Physics *self, const char *name)
{
    add_result(self, name, self->fields);
}

void physics_add_total(Physics *self, const char *name)
{
    add_result(self, name, self->totals);
}

SharedField *physics_provide(Physics *self, const char *name)
{
    SharedField *field = g_hash_table_lookup(self->model->fields, name);

    g_assert(g_strv_contains(self->type->kind->provides, name));
    field->physics = self;
    return field->needed ? field : NULL;
}

const SharedField *physics_need(const Physics *self, const char *name)
{
    return physics_kind_needs(self->type->kind, name, self->model->problem)
               ? g_hash_table_lookup(self->model->fields, name)
               : NULL;
}

int quantities_width(const GArray *quantities)
{
    int width = 0;

    for (guint i = 0; i < quantities->len; i++)
        width += quantity_at(quantities, i)->components;
    return width;
}

void quantities_name_columns(const GArray *quantities, const char *prefix, GPtrArray *columns)
{
    for (guint i = 0; i < quantities->len; i++) {
        const Quantity *quantity = quantity_at(quantities, i);

        for (int k = 0; k < quantity->components; k++)
            g_ptr_array_add(columns,
                            quantity->component_names
                                ? g_strconcat(prefix, quantity->name, "-", quantity->component_names[k], NULL)
                                : g_strconcat(prefix, quantity->name, NULL));
    }
}

int physics_subdomains(Physics *const *physics, Subdomain *subdomains)
{
    int count = 0;

    for (int filled = 0; *physics; physics++) {
        if ((*physics)->fields->len == 0)
            continue;
        if (count == 0 || subdomains[count - 1].model != (*physics)->model) {
            subdomains[count++] = (Subdomain){(*physics)->model};
            filled = 0;
        }
        subdomains[count - 1].physics[filled++] = *physics;
    }
    return count;
}
