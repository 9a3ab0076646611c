#include "output/totals.h"

#include "base/json_text.h"
#include "base/parallel.h"

static JsonObject *add_row(JsonArray *rows, const Physics *physics, const double *values)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    JsonObject *row = json_object_new();

    quantities_name_columns(physics->totals, "", names);
    for (guint i = 0; i < names->len; i++)
        json_set_number(row, names->pdata[i], values[i]);
    json_array_add_object_element(rows, row);
    return row;
}

/* A face under several [boundary] sections counts for the first, and one under none for the rest. */
static JsonArray *describe_physics(const Physics *physics)
{
    const Model *model = physics->model;
    const int rest = case_count(model->problem, "boundary");
    const int width =
        quantities_width(physics->totals) + 2; /* then the counts of faces, and of shared faces */
    g_autofree double *sums = g_new0(double, (gsize)(rest + 1) * width);
    JsonArray *rows = json_array_new();

    for (int side = 0; side < model->space->sides.owned; side++) {
        const int sections = adjacency_size(&model->side_boundaries, side);
        double *sum = sums + (gsize)width * (sections ? *adjacency_row(&model->side_boundaries, side) : rest);
        double values[PHYSICS_VALUE_LIMIT] = {0};

        if (model->domain->mesh->neighbour[space_side_face(model->space, side)] != MESH_OUTSIDE)
            continue;
        physics->type->total(physics, side, values);
        for (int i = 0; i < width - 2; i++)
            sum[i] += values[i];
        sum[width - 2] += 1.0;
        sum[width - 1] += sections > 1;
    }
    parallel_sum_each(sums, (rest + 1) * width);
    for (int i = 0; i <= rest; i++) {
        const double *sum = sums + (gsize)width * i;

        if (sum[width - 2] == 0.0)
            continue;

        JsonObject *row = add_row(rows, physics, sum);
        json_set_text(row, "on", i < rest ? "boundary" : "rest");
        if (i < rest)
            json_set_text(row, "name", section_name(case_nth(model->problem, "boundary", i)));
        if (sum[width - 1] > 0.0)
            json_object_set_boolean_member(row, "shared", TRUE);
    }
    return rows;
}

JsonObject *totals_describe(Physics *const *physics)
{
    JsonObject *totals = json_object_new();

    for (; *physics; physics++) {
        if (!(*physics)->type->total)
            continue;

        JsonArray *rows = describe_physics(*physics);
        double weight[PHYSICS_VALUE_LIMIT] = {0};

        if ((*physics)->type->weight && (*physics)->type->weight(*physics, weight))
            json_set_text(add_row(rows, *physics, weight), "on", "weight");
        json_object_set_array_member(totals, (*physics)->type->name, rows);
    }
    return totals;
}
