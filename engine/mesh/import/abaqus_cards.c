#include "mesh/import/abaqus_cards.h"

#include <glib/gi18n-lib.h>

enum {
    NODE_LIMIT = 27
};

typedef struct {
    AbaqusModel *model;
    Scope *scope;
    const Card *card;
    Scanner data;
} Reading;

/* Nodes or elements. */
typedef enum {
    OF_NODES,
    OF_ELEMENTS,
} Kind;

static GHashTable *sets_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
}

Scope *scope_new(const char *prefix)
{
    const Scope scope = {g_strdup(prefix), numbering_new(), numbering_new(), sets_new(), sets_new()};

    return g_memdup2(&scope, sizeof scope);
}

void scope_free(Scope *scope)
{
    g_free(scope->prefix);
    numbering_free(scope->nodes);
    numbering_free(scope->elements);
    g_hash_table_unref(scope->node_sets);
    g_hash_table_unref(scope->element_sets);
    g_free(scope);
}

static gpointer find_by_name(GHashTable *table, const char *name)
{
    g_autofree char *key = g_ascii_strdown(name, -1);

    return g_hash_table_lookup(table, key);
}

static GHashTable *sets_of(const Scope *scope, Kind kind)
{
    return kind == OF_NODES ? scope->node_sets : scope->element_sets;
}

/* The members of the region or patch that a set or surface becomes. */
static GArray *group_members(const Reading *reading, Kind kind, const char *name)
{
    AbaqusModel *model = reading->model;
    g_autofree char *full = g_strconcat(reading->scope->prefix, name, NULL);
    g_autofree char *key = g_strdup_printf("%d%s", kind, full);
    GArray *members = find_by_name(model->groups, key);

    if (!members) {
        members =
            mesh_set_add(kind == OF_NODES ? model->elements->point_groups : model->elements->groups, full)
                ->members;
        g_hash_table_insert(model->groups, g_ascii_strdown(key, -1), members);
    }
    return members;
}

/* A few lines can ask for sets of any size, by ranges and by naming other sets. */
static bool spend(Reading *reading, gint64 members)
{
    reading->model->allowance -= MAX(members, 0);
    if (reading->model->allowance < 0)
        scanner_fail(&reading->data, _("the sets are too large for this machine"));
    return !reading->data.fault;
}

static void append_members(Reading *reading, GArray *to, const int *members, guint count)
{
    if (spend(reading, count))
        g_array_append_vals(to, members, count);
}

/* Sets that the preprocessor made for its own use, and the set of all nodes, get no name in the mesh. */
static void add_to_set(Reading *reading, Kind kind, const GArray *members)
{
    const char *name = card_parameter(reading->card, kind == OF_NODES ? "nset" : "elset");
    GHashTable *sets = sets_of(reading->scope, kind);

    if (!name || !*name)
        return;
    if (!find_by_name(sets, name))
        g_hash_table_insert(sets, g_ascii_strdown(name, -1), integers_new());
    append_members(reading, find_by_name(sets, name), integers_of(members), members->len);
    if (kind == OF_NODES ? !g_str_equal(reading->card->keyword, "node")
                         : !card_parameter(reading->card, "internal"))
        append_members(reading, group_members(reading, kind, name), integers_of(members), members->len);
}

static void read_nodes(Reading *reading)
{
    const char *system = card_parameter(reading->card, "system");
    g_autoptr(GArray) added = integers_new();

    if (system && g_ascii_strcasecmp(system, "R") != 0)
        scanner_fail(&reading->data, _("only Cartesian coordinates can be read"));
    for (GStrv fields; (fields = card_fields(&reading->data)); g_strfreev(fields)) {
        const gint64 number = field_integer(&reading->data, fields[0]);
        Vec3 position = {0};

        for (int axis = 0; axis < 3 && fields[1 + axis]; axis++)
            position.at[axis] = field_real(&reading->data, fields[1 + axis]);
        integers_add(added, elements_add_point(reading->model->elements, position));
        if (!numbering_add(reading->scope->nodes, number, integers_of(added)[added->len - 1]))
            scanner_fail(&reading->data, _("node %lld is defined twice"), (long long)number);
    }
    add_to_set(reading, OF_NODES, added);
}

/* The name of a type is its family, its number of nodes, then letters that concern only finite elements. */
static CellShape shape_of_type(const char *type, int *node_count)
{
    static const char *const families[][16] = {
        {"T2D", "T3D", "DC1D", "R2D", "RAX"},
        {"CPS", "CPE", "CPEG", "CAX", "CGAX", "DC2D", "DCAX", "AC2D", "ACAX", "M3D", "R3D", "SFM3D", "S",
         "STRI", "DS"},
        {"C3D", "DC3D", "DCC3D", "AC3D", "F3D", "EC3D", "FC3D", "Q3D", "SC", "CSS"},
    };
    static const CellShape shapes[][NODE_LIMIT + 1] = {
        {[2] = SHAPE_LINE, [3] = SHAPE_LINE},
        {[3] = SHAPE_TRIANGLE,
         [6] = SHAPE_TRIANGLE,
         [4] = SHAPE_QUADRILATERAL,
         [8] = SHAPE_QUADRILATERAL,
         [9] = SHAPE_QUADRILATERAL},
        {[4] = SHAPE_TETRAHEDRON,
         [10] = SHAPE_TETRAHEDRON,
         [5] = SHAPE_PYRAMID,
         [13] = SHAPE_PYRAMID,
         [6] = SHAPE_WEDGE,
         [15] = SHAPE_WEDGE,
         [8] = SHAPE_HEXAHEDRON,
         [20] = SHAPE_HEXAHEDRON,
         [27] = SHAPE_HEXAHEDRON},
    };

    for (gsize row = 0; row < G_N_ELEMENTS(families); row++) {
        for (const char *const *family = families[row]; *family; family++) {
            if (g_ascii_strncasecmp(type, *family, strlen(*family)) != 0)
                continue;

            const gint64 count = g_ascii_strtoll(type + strlen(*family), NULL, 10);
            if (count > 0 && count <= NODE_LIMIT && shapes[row][count] != SHAPE_POINT) {
                *node_count = (int)count;
                return shapes[row][count];
            }
        }
    }
    return SHAPE_POINT;
}

/* Numbers holds the element's own, then those of its nodes. */
static int add_element(Reading *reading, CellShape shape, const gint64 *numbers, int node_count)
{
    const int corner_count = shape_facts(shape)->corner_count;
    int corners[SHAPE_CORNER_LIMIT];

    for (int k = 0; k < corner_count; k++) {
        const gint64 node = numbers[shape == SHAPE_LINE && k == 1 ? node_count : 1 + k];

        corners[k] = numbering_find(reading->scope->nodes, node);
        if (corners[k] < 0)
            scanner_fail(&reading->data, _("an element uses node %lld, which is not defined"),
                         (long long)node);
    }

    const int element = elements_add(reading->model->elements, shape, corners, corner_count, 0);
    int mid_sides[NODE_LIMIT]; /* a line's lies between its ends; a node that is left out has the number 0 */
    for (int k = 0; k < node_count - corner_count; k++) {
        const gint64 node = numbers[shape == SHAPE_LINE ? 2 : 1 + corner_count + k];

        mid_sides[k] = node > 0 ? numbering_find(reading->scope->nodes, node) : -1;
    }
    elements_add_mid_sides(reading->model->elements, element, mid_sides, node_count - corner_count);
    if (!numbering_add(reading->scope->elements, numbers[0], element))
        scanner_fail(&reading->data, _("element %lld is defined twice"), (long long)numbers[0]);
    return element;
}

static void read_elements(Reading *reading)
{
    const char *type = card_parameter(reading->card, "type");
    g_autoptr(GArray) added = integers_new();
    gint64 numbers[NODE_LIMIT + 1] = {0};
    int node_count = 0, filled = 0;
    const CellShape shape = shape_of_type(type ? type : "", &node_count);

    if (shape == SHAPE_POINT)
        g_ptr_array_add(reading->model->warnings,
                        g_strdup_printf(_("elements of type \"%s\" are left out"), type ? type : ""));
    for (GStrv fields; shape != SHAPE_POINT && (fields = card_fields(&reading->data)); g_strfreev(fields)) {
        for (char **field = fields; *field && filled <= node_count; field++)
            numbers[filled++] = field_integer(&reading->data, *field);
        if (filled > node_count) {
            integers_add(added, add_element(reading, shape, numbers, node_count));
            filled = 0;
        }
    }
    if (filled > 0)
        scanner_fail(&reading->data, _("element %lld has too few nodes"), (long long)numbers[0]);
    add_to_set(reading, OF_ELEMENTS, added);
}

static const Scope *scope_of_card(Reading *reading)
{
    const char *name = card_parameter(reading->card, "instance");
    const Scope *scope = name ? find_by_name(reading->model->instances, name) : reading->scope;

    if (!scope)
        scanner_fail(&reading->data, _("there is no instance \"%s\""), name);
    return scope ? scope : reading->scope;
}

/* Numbers that are not defined are passed over: they may be those of elements that were left out. */
static void add_numbered(const Scope *scope, Kind kind, gint64 number, GArray *members)
{
    const int index = numbering_find(kind == OF_NODES ? scope->nodes : scope->elements, number);

    if (index >= 0)
        integers_add(members, index);
}

/* A field is a number or a set, of the card's scope or after "INSTANCE.". */
static void add_named(Reading *reading, Kind kind, const char *field, GArray *members)
{
    const Scope *scope = scope_of_card(reading);
    const char *dot = strrchr(field, '.');

    if (dot && !find_by_name(sets_of(scope, kind), field)) {
        g_autofree char *instance = g_strndup(field, dot - field);
        const Scope *inner = find_by_name(reading->model->instances, instance);

        field = inner ? dot + 1 : field;
        scope = inner ? inner : scope;
    }
    if (strspn(field, "0123456789") == strlen(field)) {
        add_numbered(scope, kind, *field ? field_integer(&reading->data, field) : -1, members);
        return;
    }

    const GArray *set = find_by_name(sets_of(scope, kind), field);
    if (set)
        append_members(reading, members, integers_of(set), set->len);
    else
        scanner_fail(&reading->data, _("there is no set \"%s\""), field);
}

static void add_range(Reading *reading, Kind kind, GStrv fields, GArray *members)
{
    const Scope *scope = scope_of_card(reading);
    const gint64 first = field_integer(&reading->data, fields[0]);
    const gint64 last = fields[1] ? field_integer(&reading->data, fields[1]) : first;
    const gint64 step = fields[1] && fields[2] ? field_integer(&reading->data, fields[2]) : 1;

    if (spend(reading, (last - first) / MAX(step, 1) + 1))
        for (gint64 number = first; number <= last; number += MAX(step, 1))
            add_numbered(scope, kind, number, members);
}

static void add_corners(Reading *reading, const GArray *elements, GArray *nodes)
{
    const Elements *all = reading->model->elements;

    for (guint i = 0; i < elements->len; i++)
        append_members(reading, nodes, elements_corners(all, integers_of(elements)[i]),
                       elements_size(all, integers_of(elements)[i]));
}

static void read_set(Reading *reading)
{
    const Kind kind = g_str_equal(reading->card->keyword, "nset") ? OF_NODES : OF_ELEMENTS;
    g_autoptr(GArray) members = integers_new();

    if (kind == OF_NODES && card_parameter(reading->card, "elset")) {
        g_autoptr(GArray) elements = integers_new();

        add_named(reading, OF_ELEMENTS, card_parameter(reading->card, "elset"), elements);
        add_corners(reading, elements, members);
    }
    for (GStrv fields; (fields = card_fields(&reading->data)); g_strfreev(fields)) {
        if (card_parameter(reading->card, "generate"))
            add_range(reading, kind, fields, members);
        else
            for (char **field = fields; *field; field++)
                add_named(reading, kind, *field, members);
    }
    add_to_set(reading, kind, members);
}

/* The tables of CellShapeFacts list faces in the order of Abaqus's S1, S2 and so on. */
static int add_side(Reading *reading, int element, gint64 side)
{
    Elements *elements = reading->model->elements;
    const CellShapeFacts *facts = shape_facts(elements->shapes->data[element]);
    const int count = facts->faces ? facts->faces[0] : facts->corner_count;
    const int index = scanner_range(&reading->data, side, 1, count, _("the number of a face")) - 1;
    const int edge[] = {2, index, (index + 1) % count};
    const int *face = facts->faces ? facts->faces + 1 : edge;
    int corners[4];

    for (int i = 0; facts->faces && i < index; i++)
        face += *face + 1;
    for (int k = 0; k < *face; k++)
        corners[k] = elements_corners(elements, element)[face[1 + k]];
    return elements_add(elements, shape_of_face(*face), corners, *face, 0);
}

static void read_surface_line(Reading *reading, const char *name, GStrv fields)
{
    const char *side = fields[1] ? fields[1] : "";
    g_autoptr(GArray) elements = integers_new();

    add_named(reading, OF_ELEMENTS, fields[0], elements);
    if (!*side) {
        add_corners(reading, elements, group_members(reading, OF_NODES, name)); /* all their free faces */
        return;
    }

    GArray *group = group_members(reading, OF_ELEMENTS, name);
    for (guint i = 0; i < elements->len && spend(reading, SHAPE_CORNER_LIMIT); i++) {
        const int element = integers_of(elements)[i];

        /* SPOS and SNEG name the two sides of a shell. */
        integers_add(group, g_ascii_isdigit(side[1])
                                ? add_side(reading, element, field_integer(&reading->data, side + 1))
                                : element);
    }
}

static void read_surface(Reading *reading)
{
    const char *name = card_parameter(reading->card, "name");
    const char *type = card_parameter(reading->card, "type");
    const bool of_nodes = type && g_ascii_strcasecmp(type, "node") == 0;

    if (!name || card_parameter(reading->card, "combine") ||
        (type && !of_nodes && g_ascii_strcasecmp(type, "element") != 0))
        return;
    for (GStrv fields; (fields = card_fields(&reading->data)); g_strfreev(fields)) {
        if (of_nodes)
            add_named(reading, OF_NODES, fields[0], group_members(reading, OF_NODES, name));
        else
            read_surface_line(reading, name, fields);
    }
}

static void refuse_card(Reading *reading)
{
    g_auto(GStrv) fields = card_fields(&reading->data);

    if (fields || !g_str_equal(reading->card->keyword, "system"))
        scanner_fail(&reading->data,
                     _("*%s cannot be read; export the mesh with every node and element listed"),
                     reading->card->keyword);
}

static void warn_of_constraint(Reading *reading)
{
    g_ptr_array_add(reading->model->warnings,
                    g_strdup_printf(_("*%s is left out: cells are joined only where they share nodes"),
                                    reading->card->keyword));
}

bool card_pass(const Card *card, Scanner *data, GError **error)
{
    const bool passed = scanner_pass(data, error);

    if (!passed && card->file)
        g_prefix_error(error, "%s, ", card->file);
    scanner_clear(data);
    return passed;
}

bool abaqus_read_cards(AbaqusModel *model, Scope *scope, const GPtrArray *cards, GError **error)
{
    static const struct {
        void (*read)(Reading *reading);
        const char *keywords[8];
    } passes[] = {
        {refuse_card, {"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system"}},
        {warn_of_constraint, {"tie", "equation", "mpc"}},
        {read_nodes, {"node"}},
        {read_elements, {"element"}},
        {read_set, {"nset", "elset"}},
        {read_surface, {"surface"}},
    };

    for (gsize pass = 0; pass < G_N_ELEMENTS(passes); pass++) {
        for (guint i = 0; i < cards->len; i++) {
            const Card *card = g_ptr_array_index(cards, i);
            Reading reading = {model, scope, card, card->data};

            if (!g_strv_contains(passes[pass].keywords, card->keyword))
                continue;
            passes[pass].read(&reading);
            if (!card_pass(card, &reading.data, error))
                return false;
        }
    }
    return true;
}
