#include "model/physics.h"

#include "model/equation.h"

const char *const axis_names[] = {"x", "y", "z", NULL};

void physics_init(Physics *self, const PhysicsType *type, Model *model)
{
    *self = (Physics){.type = type, .model = model, .stored = g_array_new(FALSE, FALSE, sizeof(Stored))};
    self->global_output_names = g_ptr_array_new_with_free_func(g_free);
    self->global_outputs = g_array_new(FALSE, TRUE, sizeof(double));
}

void physics_store(Physics *self, const char *name, StoredAt at, int width, double *values)
{
    Stored stored = {name, at, width};

    stored.values = values;
    g_array_append_val(self->stored, stored);
}

void physics_add_global_output(Physics *self, const char *owner, const char *quantity)
{
    g_ptr_array_add(self->global_output_names, g_strconcat(owner, ".", quantity, NULL));
    g_array_set_size(self->global_outputs, self->global_output_names->len);
}

void physics_free(Physics *self)
{
    g_clear_pointer(&self->equation, equation_free);
    g_array_unref(self->stored);
    g_ptr_array_unref(self->global_output_names);
    g_array_unref(self->global_outputs);
    self->type->free(self);
}

int physics_value_count(const Physics *self)
{
    int count = 0;

    for (int i = 0; i < self->field_count; i++)
        count += self->fields[i].components;
    return count;
}

int physics_subdomains(Physics *const *physics, Subdomain *subdomains)
{
    int count = 0;

    for (int filled = 0; *physics; physics++) {
        if ((*physics)->field_count == 0)
            continue;
        if (count == 0 || subdomains[count - 1].model != (*physics)->model) {
            subdomains[count++] = (Subdomain){(*physics)->model};
            filled = 0;
        }
        subdomains[count - 1].physics[filled++] = *physics;
    }
    return count;
}
