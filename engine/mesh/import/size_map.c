#include "mesh/import/size_map.h"

#include "base/text.h"
#include "mesh/core/box.h"
#include "mesh/import/scanner.h"

#include <glib/gi18n-lib.h>

#define HEADER "flexure-size-map 1\n"
#define GROWTH 0.4 /* of the size, with the distance from a sample */

/* A k-d tree with no links: the middle sample of a range is its node, and stands for the whole range. */
typedef struct {
    SizeSample sample;
    Box box;
    double least;
} Node;

struct SizeMap {
    GArray *nodes;
    double largest;
};

static int compare_along(gconstpointer a, gconstpointer b, gpointer axis)
{
    const double first = ((const Node *)a)->sample.position.at[*(int *)axis];
    const double second = ((const Node *)b)->sample.position.at[*(int *)axis];

    return (first > second) - (first < second);
}

static void build(Node *nodes, int count)
{
    Box box = box_empty();
    double least = INFINITY;
    int axis = 0;

    if (count == 0)
        return;
    for (int i = 0; i < count; i++) {
        box_include(&box, nodes[i].sample.position);
        least = fmin(least, nodes[i].sample.size);
    }
    for (int other = 1; other < 3; other++)
        axis = box_extent(box).at[other] > box_extent(box).at[axis] ? other : axis;
    qsort_r(nodes, count, sizeof *nodes, compare_along, &axis);
    nodes[count / 2].box = box;
    nodes[count / 2].least = least;
    build(nodes, count / 2);
    build(nodes + count / 2 + 1, count - count / 2 - 1);
}

/* A sample stands for a cell, so its size holds across one. */
static double grown(double size, double distance)
{
    return size + GROWTH * fmax(distance - 0.5 * size, 0.0);
}

/* No sample of the range gives less. */
static double lower_bound(const Node *nodes, int count, Vec3 position)
{
    const Node *node = &nodes[count / 2];
    Vec3 gap;

    if (count == 0)
        return INFINITY;
    for (int axis = 0; axis < 3; axis++)
        gap.at[axis] =
            position.at[axis] - CLAMP(position.at[axis], node->box.low.at[axis], node->box.high.at[axis]);
    return grown(node->least, vec_norm(gap));
}

static double search(const Node *nodes, int count, Vec3 position, double best)
{
    const SizeSample *sample = &nodes[count / 2].sample;
    const Node *halves[] = {nodes, nodes + count / 2 + 1};
    const int counts[] = {count / 2, count - count / 2 - 1};
    const double bounds[] = {lower_bound(halves[0], counts[0], position),
                             lower_bound(halves[1], counts[1], position)};

    best = fmin(best, grown(sample->size, vec_norm(vec_sub(position, sample->position))));
    for (int turn = 0, half = bounds[1] < bounds[0]; turn < 2; turn++, half = !half)
        if (bounds[half] < best)
            best = search(halves[half], counts[half], position, best);
    return best;
}

static bool read_samples(SizeMap *self, const GString *contents, GError **error)
{
    g_auto(Scanner) scanner = scanner_make(contents);

    if (!g_str_has_prefix(contents->str, HEADER))
        return text_refuse(error, _("this is not a size map, or it needs a newer Flexure"));
    scanner_skip_line(&scanner);
    while (!scanner_done(&scanner)) {
        Node node = {0};

        for (int axis = 0; axis < 3; axis++)
            node.sample.position.at[axis] = scanner_real(&scanner);
        node.sample.size = scanner_real(&scanner);
        if (!(node.sample.size > 0.0) || !isfinite(node.sample.size + vec_norm(node.sample.position)))
            scanner_fail(&scanner, _("a place and a size above zero are expected"));
        self->largest = fmax(self->largest, node.sample.size);
        g_array_append_val(self->nodes, node);
    }
    return scanner_pass(&scanner, error) &&
           (self->nodes->len > 0 || text_refuse(error, _("there are no sizes")));
}

SizeMap *size_map_load(const char *path, GChecksum *checksum, GError **error)
{
    g_autoptr(GString) contents = read_source_file(path, error);
    g_autoptr(SizeMap) self = g_new0(SizeMap, 1);

    self->nodes = g_array_new(FALSE, FALSE, sizeof(Node));
    if (!contents || !read_samples(self, contents, error)) {
        g_prefix_error(error, "%s: ", path);
        return NULL;
    }
    if (checksum)
        g_checksum_update(checksum, (const guchar *)contents->str, (gssize)contents->len);
    build(&g_array_index(self->nodes, Node, 0), (int)self->nodes->len);
    return g_steal_pointer(&self);
}

void size_map_free(SizeMap *self)
{
    g_array_unref(self->nodes);
    g_free(self);
}

double size_map_at(const SizeMap *self, Vec3 position)
{
    return search(&g_array_index(self->nodes, Node, 0), (int)self->nodes->len, position, self->largest);
}

double size_map_largest(const SizeMap *self)
{
    return self->largest;
}

char *size_map_text(const GArray *samples)
{
    GString *text = g_string_new(HEADER);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    for (guint i = 0; i < samples->len; i++) {
        const SizeSample *sample = &g_array_index(samples, SizeSample, i);

        for (int axis = 0; axis < 3; axis++)
            g_string_append_printf(text, "%s ",
                                   g_ascii_formatd(digits, sizeof digits, "%.9g", sample->position.at[axis]));
        g_string_append_printf(text, "%s\n", g_ascii_formatd(digits, sizeof digits, "%.3g", sample->size));
    }
    return g_string_free(text, FALSE);
}
