/* Gmsh's .msh, versions 2.2, 4.0 and 4.1, as text or binary. */
#include "mesh/core/limits.h"
#include "mesh/import/gmsh_groups.h"
#include "mesh/import/readers.h"
#include "mesh/import/scanner.h"

#include <glib/gi18n-lib.h>

enum {
    NODE_LIMIT = 125
};

typedef struct {
    CellShape shape;
    int nodes;      /* the corners come first, then the nodes inside each edge */
    int edge_nodes; /* inside one edge */
} ElementType;

typedef struct {
    Scanner scanner;
    int version;   /* 2, 40 or 41 */
    int size_size; /* the bytes of a binary count */
    Elements *elements;
    Numbering *nodes;
    TaggedList *groups, *entities;
    GHashTable *listed; /* version 2: the element with given corners */
} Reader;

static ElementType element_type(Reader *reader, int code)
{
    static const ElementType types[] = {
        [1] = {SHAPE_LINE, 2},
        [2] = {SHAPE_TRIANGLE, 3},
        [3] = {SHAPE_QUADRILATERAL, 4},
        [4] = {SHAPE_TETRAHEDRON, 4},
        [5] = {SHAPE_HEXAHEDRON, 8},
        [6] = {SHAPE_WEDGE, 6},
        [7] = {SHAPE_PYRAMID, 5},
        [8] = {SHAPE_LINE, 3, 1},
        [9] = {SHAPE_TRIANGLE, 6, 1},
        [10] = {SHAPE_QUADRILATERAL, 9, 1},
        [11] = {SHAPE_TETRAHEDRON, 10, 1},
        [12] = {SHAPE_HEXAHEDRON, 27, 1},
        [13] = {SHAPE_WEDGE, 18, 1},
        [14] = {SHAPE_PYRAMID, 14, 1},
        [15] = {SHAPE_POINT, 1},
        [16] = {SHAPE_QUADRILATERAL, 8, 1},
        [17] = {SHAPE_HEXAHEDRON, 20, 1},
        [18] = {SHAPE_WEDGE, 15, 1},
        [19] = {SHAPE_PYRAMID, 13, 1},
        [20] = {SHAPE_TRIANGLE, 9, 2},
        [21] = {SHAPE_TRIANGLE, 10, 2},
        [22] = {SHAPE_TRIANGLE, 12, 3},
        [23] = {SHAPE_TRIANGLE, 15, 3},
        [24] = {SHAPE_TRIANGLE, 15, 4},
        [25] = {SHAPE_TRIANGLE, 21, 4},
        [26] = {SHAPE_LINE, 4, 2},
        [27] = {SHAPE_LINE, 5, 3},
        [28] = {SHAPE_LINE, 6, 4},
        [29] = {SHAPE_TETRAHEDRON, 20, 2},
        [30] = {SHAPE_TETRAHEDRON, 35, 3},
        [31] = {SHAPE_TETRAHEDRON, 56, 4},
        [36] = {SHAPE_QUADRILATERAL, 16, 2},
        [37] = {SHAPE_QUADRILATERAL, 25, 3},
        [90] = {SHAPE_WEDGE, 40, 2},
        [91] = {SHAPE_WEDGE, 75, 3},
        [92] = {SHAPE_HEXAHEDRON, 64, 2},
        [93] = {SHAPE_HEXAHEDRON, 125, 3},
        [118] = {SHAPE_PYRAMID, 30, 2},
        [119] = {SHAPE_PYRAMID, 55, 3},
    };

    if (code > 0 && code < (int)G_N_ELEMENTS(types) && types[code].nodes > 0)
        return types[code];
    scanner_fail(&reader->scanner, _("elements of type %d cannot be read"), code);
    return (ElementType){SHAPE_POINT, 1};
}

static gint64 read_number(Reader *reader, int size)
{
    return reader->scanner.binary ? scanner_binary_integer(&reader->scanner, size)
                                  : scanner_integer(&reader->scanner);
}

static int read_int(Reader *reader)
{
    return scanner_range(&reader->scanner, read_number(reader, 4), -G_MAXINT, G_MAXINT, _("a tag"));
}

static int read_dimension(Reader *reader)
{
    return scanner_range(&reader->scanner, read_int(reader), 0, 3, _("a dimension"));
}

static int read_count(Reader *reader)
{
    return scanner_count(&reader->scanner, read_number(reader, reader->size_size), 2);
}

/* The number of a node or element. */
static gint64 read_label(Reader *reader)
{
    return read_number(reader, reader->version == 41 ? reader->size_size : 4);
}

static void skip_reals(Reader *reader, int count)
{
    for (int i = 0; i < count; i++)
        scanner_position(&reader->scanner, 1, reader->scanner.binary ? 8 : 0);
}

/* A count that is text even in a binary file. */
static int read_count_line(Reader *reader)
{
    const int count = scanner_count(&reader->scanner, scanner_integer(&reader->scanner), 2);

    scanner_skip_line(&reader->scanner);
    return count;
}

static void read_format(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    const double version = scanner_real(scanner);
    const bool binary = scanner_integer(scanner) != 0;

    reader->size_size = scanner_integer(scanner) == 4 ? 4 : 8;
    reader->version = version >= 2.0 && version < 3.0 ? 2 : version == 4.0 ? 40 : version == 4.1 ? 41 : 0;
    if (!reader->version)
        scanner_fail(scanner, _("this version of the Gmsh format cannot be read; save it as 2.2 or 4.1"));
    scanner_skip_line(scanner);
    scanner->binary = binary;
    scanner->swapped = binary && scanner_binary_integer(scanner, 4) != 1;
}

static void read_names(Reader *reader)
{
    Scanner *scanner = &reader->scanner;

    for (int left = read_count_line(reader); left > 0 && !scanner->fault; left--) {
        const int dimension = scanner_range(scanner, scanner_integer(scanner), 0, 3, _("a dimension"));
        const int tag = scanner_range(scanner, scanner_integer(scanner), -G_MAXINT, G_MAXINT, _("a tag"));
        Tagged *group = tagged_get(reader->groups, dimension, ABS(tag));

        g_free(group->name);
        group->name = scanner_word(scanner);
    }
}

static void skip_tags(Reader *reader)
{
    for (int left = read_count(reader); left > 0 && !reader->scanner.fault; left--)
        read_int(reader);
}

static void read_entity(Reader *reader, int dimension, bool partitioned)
{
    Tagged *entity = tagged_get(reader->entities, dimension, read_int(reader));
    bool inherits = true;

    if (partitioned) {
        /* A cut between partitions carries the groups of the volume that it cuts. */
        inherits = read_int(reader) == dimension;

        const int parent = read_int(reader);
        entity->cad_entity = inherits ? parent : 0;
        skip_tags(reader);
    }
    skip_reals(reader, dimension == 0 && reader->version == 41 ? 3 : 6);
    for (int left = read_count(reader); left > 0 && !reader->scanner.fault; left--) {
        const int tag = read_int(reader);

        if (inherits)
            integers_add(entity->members, ABS(tag));
        scanner_range(&reader->scanner, entity->members->len, 0, LIMIT_SETS_OF_ELEMENT,
                      _("the number of an entity's groups"));
    }
    if (dimension > 0)
        skip_tags(reader);
}

static void read_entities(Reader *reader, bool partitioned)
{
    int counts[4];

    if (partitioned) {
        read_count(reader);
        for (int left = 2 * read_count(reader); left > 0 && !reader->scanner.fault; left--)
            read_int(reader);
    }
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = read_count(reader);
    for (int dimension = 0; dimension < 4; dimension++)
        for (int i = 0; i < counts[dimension] && !reader->scanner.fault; i++)
            read_entity(reader, dimension, partitioned);
}

static void number_node(Reader *reader, int index)
{
    const gint64 label = read_label(reader);

    if (!numbering_add(reader->nodes, label, index))
        scanner_fail(&reader->scanner, _("node %lld is defined twice"), (long long)label);
}

static void read_node_block(Reader *reader, int count, int extra_reals)
{
    Scanner *scanner = &reader->scanner;
    const int first = (int)reader->elements->points->len;

    for (int i = 0; reader->version == 41 && i < count && !scanner->fault; i++)
        number_node(reader, first + i);
    for (int i = 0; i < count && !scanner->fault; i++) {
        if (reader->version != 41)
            number_node(reader, first + i);
        elements_add_point(reader->elements, scanner_position(scanner, 3, scanner->binary ? 8 : 0));
        skip_reals(reader, extra_reals);
    }
}

/* Version 2: each node has its entity, and on a curve or surface its place there. */
static void read_parametric_nodes(Reader *reader)
{
    for (int left = read_count_line(reader); left > 0 && !reader->scanner.fault; left--) {
        read_node_block(reader, 1, 0);

        const int dimension = read_dimension(reader);
        read_int(reader);
        skip_reals(reader, dimension < 3 ? dimension : 0);
    }
}

/* Version 4: the number of blocks, after which come totals that are not needed. */
static int read_block_count(Reader *reader)
{
    const int blocks = read_count(reader);

    for (int i = 0; i < (reader->version == 41 ? 3 : 1); i++)
        read_number(reader, reader->size_size);
    return blocks;
}

static const Tagged *read_block_entity(Reader *reader)
{
    const int early_tag = reader->version == 40 ? read_int(reader) : 0;
    const int dimension = read_dimension(reader);

    return tagged_get(reader->entities, dimension, reader->version == 40 ? early_tag : read_int(reader));
}

static void read_nodes(Reader *reader)
{
    if (reader->version == 2) {
        read_node_block(reader, read_count_line(reader), 0);
        return;
    }
    for (int left = read_block_count(reader); left > 0 && !reader->scanner.fault; left--) {
        const int dimension = read_block_entity(reader)->dimension;
        const bool parametric = read_int(reader) != 0;

        read_node_block(reader, read_count(reader), parametric ? dimension : 0);
    }
}

/* The node at the middle of an edge. Where an order has none, it is put on the polynomial through the others.
 */
static int mid_side_node(Elements *elements, const int *ends, const int *inner, int count)
{
    /* Lagrange's weights at the middle of 4 and of 6 even steps, from the end inward. */
    static const double weights[2][3] = {{-1.0 / 16, 9.0 / 16}, {3.0 / 256, -25.0 / 256, 150.0 / 256}};
    Vec3 middle = {0};

    if (count % 2 == 1)
        return inner[count / 2];
    for (int k = 0; k <= count / 2; k++) {
        for (int side = 0; side < 2; side++) {
            const int node = k == 0 ? ends[side] : inner[side ? count - k : k - 1];

            if (node < 0)
                return -1;
            middle = vec_add_scaled(middle, weights[count / 2 - 1][k],
                                    g_array_index(elements->points, Vec3, node));
        }
    }
    return elements_add_point(elements, middle);
}

static void add_mid_sides(Elements *elements, ElementType type, const int *nodes)
{
    /* The corners of each edge, in Gmsh's order. */
    static const char *const edges[SHAPE_COUNT] = {
        [SHAPE_LINE] = "01",
        [SHAPE_TRIANGLE] = "01 12 20",
        [SHAPE_QUADRILATERAL] = "01 12 23 30",
        [SHAPE_TETRAHEDRON] = "01 12 20 30 32 31",
        [SHAPE_PYRAMID] = "01 03 04 12 14 23 24 34",
        [SHAPE_WEDGE] = "01 02 03 12 14 25 34 35 45",
        [SHAPE_HEXAHEDRON] = "01 03 04 12 15 23 26 37 45 47 56 67",
    };
    const CellShapeFacts *facts = shape_facts(type.shape);
    const int *inner = nodes + facts->corner_count;

    for (gsize k = 0; k < (gsize)facts->edge_count; k++, inner += type.edge_nodes) {
        const int ends[2] = {nodes[edges[type.shape][3 * k] - '0'],
                             nodes[edges[type.shape][3 * k + 1] - '0']};

        elements_add_mid_side(elements, ends[0], ends[1],
                              mid_side_node(elements, ends, inner, type.edge_nodes));
    }
}

/* Takes the mid-side nodes too, and marks a line or a point with its CAD entity. */
static void read_corners(Reader *reader, ElementType type, int cad_entity, int *corners)
{
    const CellShapeFacts *facts = shape_facts(type.shape);
    int nodes[NODE_LIMIT];

    nodes[0] = nodes[1] = -1;
    for (int k = 0; k < type.nodes; k++) {
        const gint64 label = read_label(reader);

        nodes[k] = numbering_find(reader->nodes, label);
        if (nodes[k] < 0 && k < facts->corner_count)
            scanner_fail(&reader->scanner, _("an element uses node %lld, which is not defined"),
                         (long long)label);
    }
    memcpy(corners, nodes, facts->corner_count * sizeof(int));
    if (reader->scanner.fault)
        return;
    if (type.edge_nodes > 0)
        add_mid_sides(reader->elements, type, nodes);
    if (type.shape == SHAPE_LINE)
        marks_add_edge(&reader->elements->marks, nodes[0], nodes[1], cad_entity, (Vec3){0});
    if (type.shape == SHAPE_POINT)
        marks_add_point(&reader->elements->marks, nodes[0], cad_entity);
}

static void read_element_block(Reader *reader)
{
    const Tagged *entity = read_block_entity(reader);
    const ElementType type = element_type(reader, read_int(reader));
    int corners[SHAPE_CORNER_LIMIT];

    for (int left = read_count(reader); left > 0 && !reader->scanner.fault; left--) {
        read_label(reader);
        read_corners(reader, type, MAX(entity->cad_entity, 0), corners);

        const int element = elements_add(reader->elements, type.shape, corners,
                                         shape_facts(type.shape)->corner_count, MAX(entity->tag, 0));
        for (guint i = 0; i < entity->members->len; i++)
            groups_join(reader->groups, reader->elements, element, integers_of(entity->members)[i]);
    }
}

/* Version 2 lists an element once for each group that it is in. */
static void read_tagged_element(Reader *reader, ElementType type, int tag_count)
{
    const int corner_count = shape_facts(type.shape)->corner_count;
    int key[SHAPE_CORNER_LIMIT + 1] = {type.shape};
    int tags[2] = {0};

    for (int i = 0; i < tag_count && !reader->scanner.fault; i++) {
        const int tag = read_int(reader);

        if (i < 2)
            tags[i] = ABS(tag);
    }
    read_corners(reader, type, tags[1], key + 1);

    g_autoptr(GBytes) bytes = g_bytes_new(key, (corner_count + 1) * sizeof(int));
    int element = GPOINTER_TO_INT(g_hash_table_lookup(reader->listed, bytes)) - 1;
    if (element < 0) {
        element = elements_add(reader->elements, type.shape, key + 1, corner_count, tags[1]);
        g_hash_table_insert(reader->listed, g_steal_pointer(&bytes), GINT_TO_POINTER(element + 1));
    }
    if (tags[0] != 0)
        groups_join(reader->groups, reader->elements, element, tags[0]);
}

static void read_tagged_elements(Reader *reader)
{
    Scanner *scanner = &reader->scanner;

    for (int left = read_count_line(reader); left > 0 && !scanner->fault;) {
        if (!scanner->binary)
            read_label(reader);

        const ElementType type = element_type(reader, read_int(reader));
        const int run = scanner->binary ? scanner_range(scanner, read_int(reader), 1, left, _("a count")) : 1;
        const int tag_count = scanner_count(scanner, read_int(reader), 2);
        for (int i = 0; i < run && !scanner->fault; i++, left--) {
            if (scanner->binary)
                read_label(reader);
            read_tagged_element(reader, type, tag_count);
        }
    }
}

static void read_elements(Reader *reader)
{
    if (reader->version == 2) {
        read_tagged_elements(reader);
        return;
    }
    for (int left = read_block_count(reader); left > 0 && !reader->scanner.fault; left--)
        read_element_block(reader);
}

static void read_section(Reader *reader)
{
    scanner_expect(&reader->scanner, "$");

    g_autofree char *name = scanner_line(&reader->scanner);
    g_autofree char *ending = g_strconcat("$End", name, NULL);
    if (g_str_equal(name, "MeshFormat")) {
        read_format(reader);
    } else if (g_str_equal(name, "PhysicalNames")) {
        read_names(reader);
    } else if (reader->version > 2 && g_str_has_suffix(name, "Entities")) {
        read_entities(reader, g_str_has_prefix(name, "Partitioned"));
    } else if (reader->version && g_str_equal(name, "Nodes")) {
        read_nodes(reader);
    } else if (reader->version == 2 && g_str_equal(name, "ParametricNodes")) {
        read_parametric_nodes(reader);
    } else if (reader->version && g_str_equal(name, "Elements")) {
        read_elements(reader);
    } else {
        scanner_skip_past(&reader->scanner, ending);
        return;
    }
    scanner_expect(&reader->scanner, ending);
}

Mesh *gmsh_read(const Import *import, GError **error)
{
    g_autoptr(Elements) elements = elements_new();
    g_autoptr(Numbering) nodes = numbering_new();
    g_autoptr(TaggedList) groups = tagged_list_new();
    g_autoptr(TaggedList) entities = tagged_list_new();
    Reader reader = {
        .scanner = scanner_make(import->contents),
        .elements = elements,
        .nodes = nodes,
        .groups = groups,
        .entities = entities,
        .listed = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
    };

    while (!scanner_done(&reader.scanner))
        read_section(&reader);

    const bool passed = scanner_pass(&reader.scanner, error);
    scanner_clear(&reader.scanner);
    g_hash_table_unref(reader.listed);
    if (!passed)
        return NULL;
    groups_hand_over(groups, elements);
    return elements_to_mesh(elements, import->warnings, error);
}
