#include "mesher/layers.h"

#include "base/position_text.h"
#include "mesher/library.h"
#include "mesher/report.h"

#include <glib/gi18n-lib.h>

/* Curves that have the same layers. Gmsh can join layers at a corner only within one such set. */
typedef struct {
    double first, growth;
    int count;
    GArray *curves;
} Layers;

static void layers_clear(gpointer layers)
{
    g_array_unref(((Layers *)layers)->curves);
}

static void add_group(GArray *curves, const char *name)
{
    g_autoptr(GArray) groups = physical_groups(1);

    for (guint i = 0; i < groups->len; i++) {
        g_autofree char *group_name = physical_name(1, integers_of(groups)[i]);
        g_autoptr(GArray) members = group_entities(1, integers_of(groups)[i]);

        if (g_str_equal(group_name, name))
            g_array_append_vals(curves, members->data, members->len);
    }
}

static GArray *read_layers(const CadModel *model, const Request *request)
{
    GArray *sets = g_array_new(FALSE, FALSE, sizeof(Layers));

    g_array_set_clear_func(sets, layers_clear);
    for (char **option = request->layers; option && *option; option++) {
        g_auto(GStrv) parts = g_strsplit(*option, ",", 5);

        if (g_strv_length(parts) < 5)
            continue;

        Layers wanted = {g_ascii_strtod(parts[0], NULL) / model->scale, g_ascii_strtod(parts[1], NULL),
                         (int)g_ascii_strtoll(parts[2], NULL, 10)};
        Layers *set = (Layers *)(void *)sets->data;
        guint i = 0;
        while (i < sets->len && (set[i].first != wanted.first || set[i].growth != wanted.growth ||
                                 set[i].count != wanted.count))
            i++;
        if (i == sets->len) {
            wanted.curves = integers_new();
            g_array_append_val(sets, wanted);
        }

        GArray *curves = g_array_index(sets, Layers, i).curves;
        if (g_str_equal(parts[3], "group"))
            add_group(curves, parts[4]);
        else
            integers_add(curves, (int)g_ascii_strtoll(parts[4], NULL, 10));
        integers_sort_unique(curves);
    }
    return sets;
}

static void set_list(int field, const char *option, const GArray *tags)
{
    g_autofree double *values = g_new0(double, tags->len + 1);

    for (guint i = 0; i < tags->len; i++)
        values[i] = integers_of(tags)[i];
    gmshModelMeshFieldSetNumbers(field, option, values, tags->len, NULL);
}

/* The points that only one of the curves ends on; there the layers run into the next curve. */
static GArray *loose_ends(const GArray *curves)
{
    g_autoptr(GArray) ends = integers_new();
    GArray *loose = integers_new();

    for (guint i = 0; i < curves->len; i++) {
        g_autoptr(GArray) points = entity_boundary(1, integers_of(curves)[i]);

        if (points->len == 2)
            g_array_append_vals(ends, points->data, points->len);
    }
    for (guint i = 0; i < ends->len; i++) {
        int uses = 0;

        for (guint k = 0; k < ends->len; k++)
            uses += integers_of(ends)[k] == integers_of(ends)[i];
        if (uses == 1)
            integers_add(loose, integers_of(ends)[i]);
    }
    return loose;
}

/* The thickness of so many layers. */
static double stack_height(const Layers *layers, int count)
{
    double height = 0.0;

    for (int i = 0; i < count; i++)
        height += layers->first * pow(layers->growth, i);
    return height;
}

void layers_apply(const CadModel *model, const Request *request)
{
    g_autoptr(GArray) sets = read_layers(model, request);

    if (sets->len > 0 && model->dimension != 2)
        report_failure(_("layers can be made only in 2-D; in 3-D, give the walls a smaller size"));
    for (guint i = 0; i < sets->len; i++) {
        const Layers *layers = &g_array_index(sets, Layers, i);
        const double height = stack_height(layers, layers->count);

        if (layers->curves->len == 0)
            continue;
        if (!(height < 0.5 * vec_norm(box_extent(model->box))))
            report_failure(_("the layers would be thicker than the model; use fewer or thinner ones"));

        g_autoptr(GArray) ends = loose_ends(layers->curves);
        const int field = gmshModelMeshFieldAdd("BoundaryLayer", -1, NULL);
        set_list(field, "CurvesList", layers->curves);
        set_list(field, "PointsList", ends);
        gmshModelMeshFieldSetNumber(field, "Size", layers->first, NULL);
        gmshModelMeshFieldSetNumber(field, "Ratio", layers->growth, NULL);
        gmshModelMeshFieldSetNumber(field, "Thickness", height + 0.1 * layers->first, NULL);
        gmshModelMeshFieldSetNumber(field, "SizeFar", vec_norm(box_extent(model->box)), NULL);
        gmshModelMeshFieldSetNumber(field, "Quads", 1, NULL);
        gmshModelMeshFieldSetAsBoundaryLayer(field, NULL);
    }
    library_check(_("the layers cannot be set up"));
}

/* For each node, the shortest edge of a cell that leaves it. */
static double *shortest_edges(const Vec3 *positions, size_t length)
{
    g_autoptr(GArray) blocks = element_blocks(2, -1);
    double *shortest = g_new(double, length + 1);

    for (size_t node = 0; node < length; node++)
        shortest[node] = INFINITY;
    for (guint i = 0; i < blocks->len; i++) {
        const ElementBlock *block = &g_array_index(blocks, ElementBlock, i);

        for (size_t k = 0; k < block->count * block->corners_each; k++) {
            const size_t *nodes = block->nodes + k / block->corners_each * block->nodes_each;
            const size_t a = nodes[k % block->corners_each];
            const size_t b = nodes[(k + 1) % block->corners_each];
            const double edge = vec_norm(vec_sub(positions[a], positions[b]));

            shortest[a] = fmin(shortest[a], edge);
            shortest[b] = fmin(shortest[b], edge);
        }
    }
    return shortest;
}

/* A corner stretches the first layer, so the middle of each curve is looked at. */
void layers_check(const CadModel *model, const Request *request)
{
    g_autoptr(GArray) sets = read_layers(model, request);
    size_t length = 0;
    g_autofree Vec3 *positions = sets->len > 0 ? node_positions(&length) : NULL;
    g_autofree double *shortest = sets->len > 0 ? shortest_edges(positions, length) : NULL;

    for (guint i = 0; i < sets->len; i++) {
        const Layers *layers = &g_array_index(sets, Layers, i);

        for (guint k = 0; k < layers->curves->len; k++) {
            g_autoptr(GArray) blocks = element_blocks(1, integers_of(layers->curves)[k]);
            const ElementBlock *block = blocks->len > 0 ? &g_array_index(blocks, ElementBlock, 0) : NULL;
            const size_t node =
                block && block->count > 1 ? block->nodes[block->count / 2 * block->nodes_each] : 0;

            if (node && shortest[node] > 2.0 * layers->first)
                report_failure(
                    _("no layers could be laid at %s: they do not fit, or the script fixes the cells "
                      "there"),
                    position_text(positions[node]).text);
        }
    }
}
