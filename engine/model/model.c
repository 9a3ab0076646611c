#include "model/model.h"

#include "model/registry.h"

static Adjacency boundaries_of_sides(const Model *model)
{
    const Mesh *mesh = model->domain->mesh;
    const int count = case_count(model->problem, "boundary");
    g_autoptr(GArray) sides = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree int *start = g_new0(int, count + 1);
    g_autofree int *last_boundary = g_new0(int, model->space->sides.owned + 1); /* counted from 1 */

    for (int i = 0; i < count; i++) {
        const Section *boundary = case_nth(model->problem, "boundary", i);

        for (const char *const *name = section_names(boundary, "patches"); *name; name++) {
            const MeshSet *patch = mesh_set_find(mesh->patches, *name);

            for (guint k = 0; k < patch->members->len; k++) {
                const int face = mesh_set_member(patch, k);

                if (!domain_owns(model->domain, mesh->owner[face]) || mesh->neighbour[face] != MESH_OUTSIDE)
                    continue;

                const int side = sides_at(&model->space->sides, mesh->owner[face], face);
                if (last_boundary[side] != i + 1)
                    g_array_append_val(sides, side);
                last_boundary[side] = i + 1;
            }
        }
        start[i + 1] = (int)sides->len;
    }
    return adjacency_transpose(&(Adjacency){count, start, (int *)sides->data}, model->space->sides.owned);
}

static GHashTable *declared_fields(const Case *problem, Medium medium)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);
    GHashTable *fields = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        for (const char *const *name = kind->provides; kind->section.medium == medium && *name; name++) {
            SharedField *field = g_new0(SharedField, 1);

            for (guint k = 0; k < kinds->len; k++)
                field->needed |= physics_kind_needs(kinds->pdata[k], *name, problem);
            g_hash_table_insert(fields, (gpointer)*name, field);
        }
    }
    return fields;
}

Model *model_new(const Case *problem, Domain *domain, Medium medium, const SpaceType *space,
                 Listener listener)
{
    Model *model = g_new0(Model, 1);

    model->problem = problem;
    model->domain = domain;
    model->space = space_new(space, domain, case_is_axisymmetric(problem));
    model->listener = listener;
    model->medium = medium;
    model->transient = case_section(problem, "time") != NULL;
    model->side_boundaries = boundaries_of_sides(model);
    model->fields = declared_fields(problem, medium);
    return model;
}

void model_free(Model *model)
{
    adjacency_clear(&model->side_boundaries);
    g_hash_table_unref(model->fields);
    g_free(model->wetted.sides);
    g_free(model->wetted.displacement);
    g_free(model->wetted.traction);
    space_free(model->space);
    domain_free(model->domain);
    g_free(model);
}

void model_warn(const Model *model, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    model->listener.warning(model->listener.context, message);
}

bool model_property(const Model *model, const char *key, double time, double *at_points, GError **error)
{
    const Space *space = model->space;
    const int count = case_count(model->problem, "material");
    g_autofree const Value **values = g_new0(const Value *, count + 1);

    for (int i = 0; i < count; i++)
        values[i] = section_value(case_nth(model->problem, "material", i), key);
    for (int point = 0; point < space->point_count; point++) {
        const Value *value = values[model->domain->cell[space->point_cell[point]].zone];
        Vec3 result = {0};

        if (value && !value_evaluate(value, space->point_position[point], time, &result, error))
            return false;
        at_points[point] = result.x;
    }
    return true;
}

bool model_evaluate(const Model *model, const Value *value, double time, int width, double *at_points,
                    GError **error)
{
    for (int point = 0; point < model->space->point_count; point++) {
        Vec3 result = {0};

        if (value && !value_evaluate(value, model->space->point_position[point], time, &result, error))
            return false;
        memcpy(&at_points[(gsize)point * width], result.at, width * sizeof(double));
    }
    return true;
}

Vec3 model_inside_side(const Model *model, int side, Vec3 position)
{
    const Vec3 centre = space_side_centre(model->space, side);

    return vec_add_scaled(position, 1e-12, vec_sub(centre, position));
}
