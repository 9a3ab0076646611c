#include "output/totals.h"

#include "base/json_text.h"
#include "base/parallel.h"
#include "physics/solid/solid.h"

static JsonObject *add_row(JsonArray *rows, const FieldKind *kind, const double *values)
{
    JsonObject *row = json_object_new();

    for (int i = 0; i < kind->components; i++) {
        const char *component = kind->component_names ? kind->component_names[i] : NULL;
        g_autofree char *name =
            kind->name ? g_strjoin("-", kind->name, component, NULL) : g_strdup(component);

        json_set_number(row, name, values[i]);
    }
    json_array_add_object_element(rows, row);
    return row;
}

/* A face under several [boundary] sections counts for the first, and one under none for the rest. */
static JsonArray *describe_physics(const Physics *physics)
{
    const Model *model = physics->model;
    const Nodes *nodes = model->space->nodes;
    const int rest = case_count(model->problem, "boundary");
    const int width = physics->total.components + 2; /* then the counts of faces, and of shared faces */
    g_autofree double *sums = g_new0(double, (gsize)(rest + 1) * width);
    JsonArray *rows = json_array_new();

    for (int side = 0; side < nodes->owned_sides; side++) {
        const int sections = adjacency_size(&model->side_boundaries, side);
        double *sum = sums + (gsize)width * (sections ? *adjacency_row(&model->side_boundaries, side) : rest);
        double values[PHYSICS_VALUE_LIMIT] = {0};

        if (model->domain->mesh->neighbour[side_face(nodes, side)] != MESH_OUTSIDE)
            continue;
        physics->type->total(physics, side, values);
        for (int i = 0; i < physics->total.components; i++)
            sum[i] += values[i];
        sum[width - 2] += 1.0;
        sum[width - 1] += sections > 1;
    }
    parallel_sum_each(sums, (rest + 1) * width);
    for (int i = 0; i <= rest; i++) {
        const double *sum = sums + (gsize)width * i;

        if (sum[width - 2] == 0.0)
            continue;

        JsonObject *row = add_row(rows, &physics->total, sum);
        json_set_text(row, "on", i < rest ? "boundary" : "rest");
        if (i < rest)
            json_set_text(row, "name", section_name(case_nth(model->problem, "boundary", i)));
        if (sum[width - 1] > 0.0)
            json_object_set_boolean_member(row, "shared", TRUE);
    }
    return rows;
}

JsonObject *totals_describe(const Simulation *simulation)
{
    JsonObject *totals = json_object_new();

    for (Physics *const *physics = simulation->physics; *physics; physics++) {
        if (!(*physics)->type->total)
            continue;

        JsonArray *rows = describe_physics(*physics);
        const Vec3 weight = *physics == simulation->solid ? solid_weight(*physics) : (Vec3){0};

        if (vec_norm(weight) > 0.0)
            json_set_text(add_row(rows, &(FieldKind){"force", 3, axis_names}, weight.at), "on", "weight");
        json_object_set_array_member(totals, (*physics)->type->name, rows);
    }
    return totals;
}
