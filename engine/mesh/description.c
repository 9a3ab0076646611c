#include "mesh/description.h"

#include "base/position_text.h"
#include "mesh/core/box.h"
#include "mesh/core/cell_shape.h"
#include "mesh/core/quality.h"
#include "mesh/search/touching.h"

#include <glib/gi18n-lib.h>

#define DEGREES (180.0 / G_PI)

static JsonArray *vector_to_json(Vec3 vector)
{
    JsonArray *array = json_array_new();

    for (int axis = 0; axis < 3; axis++)
        json_array_add_double_element(array, vector.at[axis]);
    return array;
}

static JsonObject *add_object(JsonObject *parent, const char *name)
{
    JsonObject *object = json_object_new();

    json_object_set_object_member(parent, name, object);
    return object;
}

static double region_volume(const MeshSet *region, const Geometry *geometry)
{
    double volume = 0.0;

    for (guint i = 0; i < region->members->len; i++)
        volume += geometry->cell_volume[mesh_set_member(region, i)];
    return volume;
}

static double patch_area(const MeshSet *patch, const Geometry *geometry)
{
    double area = 0.0;

    for (guint i = 0; i < patch->members->len; i++)
        area += vec_norm(geometry->face_area[mesh_set_member(patch, i)]);
    return area;
}

static int interior_faces(const Mesh *mesh, const MeshSet *patch)
{
    int count = 0;

    for (guint i = 0; i < patch->members->len; i++)
        count += mesh->neighbour[mesh_set_member(patch, i)] >= 0;
    return count;
}

static void describe_sets(const Mesh *mesh, const Geometry *geometry, JsonObject *root)
{
    JsonObject *regions = add_object(root, "regions"), *patches = add_object(root, "patches");

    for (guint i = 0; i < mesh->regions->len; i++) {
        const MeshSet *region = g_ptr_array_index(mesh->regions, i);
        JsonObject *entry = add_object(regions, region->name);

        json_object_set_int_member(entry, "cells", region->members->len);
        json_object_set_double_member(entry, "volume", region_volume(region, geometry));
    }
    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);
        JsonObject *entry = add_object(patches, patch->name);

        json_object_set_int_member(entry, "faces", patch->members->len);
        json_object_set_int_member(entry, "interior-faces", interior_faces(mesh, patch));
        json_object_set_double_member(entry, "area", patch_area(patch, geometry));
    }
}

typedef struct {
    int faces;
    double area;
    Vec3 moment;
} CadFace;

static int compare_numbers(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer data)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

static gboolean describe_cad_face(gpointer number, gpointer value, gpointer parent)
{
    const CadFace *sums = value;
    g_autofree char *name = g_strdup_printf("%d", *(const int *)number);
    JsonObject *entry = add_object(parent, name);

    json_object_set_int_member(entry, "faces", sums->faces);
    json_object_set_double_member(entry, "area", sums->area);
    json_object_set_array_member(entry, "centre", vector_to_json(vec_scale(1.0 / sums->area, sums->moment)));
    return FALSE;
}

static void describe_cad_faces(const Mesh *mesh, const Geometry *geometry, JsonObject *root)
{
    g_autoptr(GTree) by_number = g_tree_new_full(compare_numbers, NULL, NULL, g_free);

    for (int face = 0; face < mesh->face_count; face++) {
        if (mesh->cad_face[face] <= 0)
            continue;

        const double area = vec_norm(geometry->face_area[face]);
        CadFace *sums = g_tree_lookup(by_number, &mesh->cad_face[face]);
        if (!sums) {
            sums = g_new0(CadFace, 1);
            g_tree_insert(by_number, &mesh->cad_face[face], sums);
        }
        sums->faces++;
        sums->area += area;
        sums->moment = vec_add_scaled(sums->moment, area, geometry->face_centre[face]);
    }
    g_tree_foreach(by_number, describe_cad_face, add_object(root, "cad-faces"));
}

static void describe_marks(const Mesh *mesh, JsonObject *root)
{
    int on_curves = 0;

    for (guint i = 0; i < mesh->marks.edges->len; i++)
        on_curves += marks_edge(&mesh->marks, i)->cad_curve > 0;
    json_object_set_int_member(root, "edges-on-cad-curves", on_curves);
    json_object_set_int_member(root, "points-on-cad-vertices", mesh->marks.points->len);
    json_object_set_int_member(root, "curved-edges", marks_curved_count(&mesh->marks));
}

static void describe_shapes(const Mesh *mesh, JsonObject *root)
{
    g_autofree int *corners = g_new(int, shape_most_corners(mesh));
    JsonObject *shapes = add_object(root, "shapes");
    int counts[SHAPE_COUNT] = {0};

    for (int cell = 0; cell < mesh->cell_count; cell++)
        counts[shape_of_cell(mesh, cell, corners)]++;
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        if (counts[shape] > 0)
            json_object_set_int_member(shapes, shape_facts(shape)->name, counts[shape]);
}

static void describe_quality(const Mesh *mesh, const Geometry *geometry, JsonObject *root)
{
    g_auto(Quality) quality = quality_measure(mesh, geometry);
    JsonObject *entry = add_object(root, "quality");

    json_object_set_double_member(entry, "min-roundness", quality.least_roundness);
    json_object_set_double_member(entry, "mean-roundness", quality.mean_roundness);
    json_object_set_int_member(entry, "poor-cells", quality.poor_cells);
    json_object_set_array_member(entry, "worst-cell",
                                 vector_to_json(geometry->cell_centre[quality.worst_cell]));
    json_object_set_double_member(entry, "max-non-orthogonality", DEGREES * quality.most_non_orthogonality);
    json_object_set_double_member(entry, "mean-non-orthogonality", DEGREES * quality.mean_non_orthogonality);
    json_object_set_double_member(entry, "max-skewness", quality.most_skewness);
}

static void describe_origin(MeshOrigin origin, JsonObject *root)
{
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"m", 1.0},   {"mm", 1e-3}, {"cm", 1e-2},   {"um", 1e-6},
                 {"nm", 1e-9}, {"km", 1e3},  {"in", 0.0254}, {"ft", 0.3048}};
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *other =
        g_strconcat(g_ascii_formatd(digits, sizeof digits, "%g", origin.unit), " m", NULL);
    const char *name = other;

    for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
        if (fabs(origin.unit / units[i].metres - 1.0) < 1e-9)
            name = units[i].name;
    json_object_set_string_member(root, "unit", name);
    json_object_set_boolean_member(root, "unit-stated", origin.unit_stated);
    if (origin.size > 0.0)
        json_object_set_double_member(root, "size", origin.size);
}

static void describe_touching(const Mesh *mesh, const Geometry *geometry, JsonObject *root)
{
    g_autoptr(GArray) pairs = touching_pairs(mesh, geometry);
    JsonArray *list = json_array_new();

    for (guint i = 0; i < pairs->len; i++) {
        const Touching *pair = &g_array_index(pairs, Touching, i);
        JsonObject *entry = json_object_new();
        JsonArray *names = json_array_new();

        for (int k = 0; k < 2; k++)
            json_array_add_string_element(names,
                                          ((const MeshSet *)mesh->regions->pdata[pair->regions[k]])->name);
        json_object_set_array_member(entry, "regions", names);
        json_object_set_double_member(entry, "area", pair->area);
        json_object_set_boolean_member(entry, "joined", pair->joined);
        json_array_add_object_element(list, entry);
    }
    json_object_set_array_member(root, "touching", list);
}

JsonNode *mesh_describe(const Mesh *mesh)
{
    g_autoptr(Geometry) geometry = geometry_new(mesh);
    g_autoptr(JsonObject) root = json_object_new();
    g_autofree int *cell_body = g_new(int, mesh->cell_count);
    const Box box = box_of_points(mesh->points, mesh->point_count);
    JsonArray *bounds = json_array_new();
    double volume = 0.0;

    for (int cell = 0; cell < mesh->cell_count; cell++)
        volume += geometry->cell_volume[cell];
    json_array_add_array_element(bounds, vector_to_json(box.low));
    json_array_add_array_element(bounds, vector_to_json(box.high));
    json_object_set_int_member(root, "dimension", mesh->dimension);
    json_object_set_int_member(root, "cells", mesh->cell_count);
    json_object_set_int_member(root, "faces", mesh->face_count);
    json_object_set_int_member(root, "points", mesh->point_count);
    json_object_set_int_member(root, "bodies", mesh_find_bodies(mesh, cell_body));
    json_object_set_double_member(root, "volume", volume);
    json_object_set_array_member(root, "bounds", bounds);
    describe_origin(mesh->origin, root);
    describe_shapes(mesh, root);
    describe_sets(mesh, geometry, root);
    describe_cad_faces(mesh, geometry, root);
    describe_marks(mesh, root);
    describe_touching(mesh, geometry, root);
    describe_quality(mesh, geometry, root);
    return json_node_init_object(json_node_alloc(), root);
}

static PositionText array_text(JsonArray *array)
{
    Vec3 position;

    for (int axis = 0; axis < 3; axis++)
        position.at[axis] = json_array_get_double_element(array, axis);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(position.at[axis]) < 1e-10 * vec_norm(position))
            position.at[axis] = 0.0; /* round-off */
    return position_text(position);
}

/* A table of the entries of one member: their name, count and size, and their centre if they have one. */
static void append_table(GString *text, JsonObject *root, const char *member, const char *heading)
{
    JsonObject *entries = json_object_get_object_member(root, member);
    const bool of_cells = g_str_equal(member, "regions");
    const char *const units[] = {"m", "m^2", "m^3"};
    const char *unit = units[json_object_get_int_member(root, "dimension") - (of_cells ? 1 : 2)];
    g_autoptr(GList) names = json_object_get_members(entries);

    if (names)
        g_string_append_printf(text, "%s\n", heading);
    for (const GList *name = names; name; name = name->next) {
        JsonObject *entry = json_object_get_object_member(entries, name->data);

        g_string_append_printf(text, "  %-20s %9d %-6s %12.6g %s", (const char *)name->data,
                               (int)json_object_get_int_member(entry, of_cells ? "cells" : "faces"),
                               of_cells ? _("cells") : _("faces"),
                               json_object_get_double_member(entry, of_cells ? "volume" : "area"), unit);
        if (json_object_has_member(entry, "centre"))
            g_string_append_printf(text, _("  about %s m"),
                                   array_text(json_object_get_array_member(entry, "centre")).text);
        g_string_append_c(text, '\n');
    }
}

static void append_quality(GString *text, JsonObject *quality)
{
    g_string_append_printf(text, _("Roundness of cells: mean %.2f, least %.2g at %s m; %d below %.1f\n"),
                           json_object_get_double_member(quality, "mean-roundness"),
                           json_object_get_double_member(quality, "min-roundness"),
                           array_text(json_object_get_array_member(quality, "worst-cell")).text,
                           (int)json_object_get_int_member(quality, "poor-cells"), QUALITY_POOR);
    g_string_append_printf(text, _("Non-orthogonality: mean %.0f, most %.0f degrees; skewness: most %.2f\n"),
                           json_object_get_double_member(quality, "mean-non-orthogonality"),
                           json_object_get_double_member(quality, "max-non-orthogonality"),
                           json_object_get_double_member(quality, "max-skewness"));
}

char *mesh_describe_text(const Mesh *mesh)
{
    g_autoptr(JsonNode) description = mesh_describe(mesh);
    JsonObject *root = json_node_get_object(description);
    JsonArray *bounds = json_object_get_array_member(root, "bounds");
    const int bodies = (int)json_object_get_int_member(root, "bodies");
    GString *text = g_string_new(NULL);

    g_string_append_printf(
        text, ngettext("%d-D mesh of %d cells in %d body\n", "%d-D mesh of %d cells in %d bodies\n", bodies),
        mesh->dimension, mesh->cell_count, bodies);
    g_string_append_printf(text, mesh->dimension == 2 ? _("Area: %.6g m^2\n") : _("Volume: %.6g m^3\n"),
                           json_object_get_double_member(root, "volume"));
    g_string_append_printf(text, _("Bounds: %s to %s m\n"),
                           array_text(json_array_get_array_element(bounds, 0)).text,
                           array_text(json_array_get_array_element(bounds, 1)).text);
    if (mesh->origin.size > 0.0)
        g_string_append_printf(text, _("Cell size: up to %.3g m\n"), mesh->origin.size);
    append_quality(text, json_object_get_object_member(root, "quality"));
    append_table(text, root, "regions", _("Regions:"));
    append_table(text, root, "patches", _("Patches:"));
    /* Where the source names its faces, their numbers would only be noise. */
    if (mesh->origin.unit_stated || mesh->patches->len == 0)
        append_table(text, root, "cad-faces", _("CAD faces:"));
    return g_string_free(text, FALSE);
}
