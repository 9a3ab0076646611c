#include "mesh/import/abaqus_cards.h"

#include <glib/gi18n-lib.h>

typedef struct {
    AbaqusModel *model;
    Scope *scope;
    const Card *card;
    Scanner data;
    int undefined; /* how many of the numbers that it lists are of no node or element */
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
    const Scope scope = {g_strdup(prefix), numbering_new(),
                         numbering_new(),  sets_new(),
                         sets_new(),       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};

    return g_memdup2(&scope, sizeof scope);
}

void scope_free(Scope *scope)
{
    g_free(scope->prefix);
    numbering_free(scope->nodes);
    numbering_free(scope->elements);
    g_hash_table_unref(scope->node_sets);
    g_hash_table_unref(scope->element_sets);
    g_hash_table_unref(scope->surfaces);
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

/* Element sets become regions, and node sets and surfaces patches, so only then can two names clash. */
static bool defines_name(const Card *card, Kind kind, const char *name)
{
    const char *keyword = card->keyword;
    const char *own = NULL;

    if (kind == OF_ELEMENTS && (g_str_equal(keyword, "elset") || g_str_equal(keyword, "element")))
        own = card_parameter(card, "elset");
    else if (kind == OF_NODES && (g_str_equal(keyword, "nset") || g_str_equal(keyword, "node")))
        own = card_parameter(card, "nset");
    else if (kind == OF_NODES && g_str_equal(keyword, "surface"))
        own = card_parameter(card, "name");
    return own && g_ascii_strcasecmp(own, name) == 0;
}

static char *name_in_mesh(const Scope *scope, Kind kind, const char *name)
{
    bool prefixed = !scope->rivals;

    for (guint i = 0; !prefixed && i < scope->rivals->len; i++)
        prefixed = defines_name(g_ptr_array_index(scope->rivals, i), kind, name);
    return g_strconcat(prefixed ? scope->prefix : "", name, NULL);
}

/* The members of the region or patch that a set becomes. */
static GArray *group_members(const Reading *reading, Kind kind, const char *name)
{
    AbaqusModel *model = reading->model;
    g_autofree char *full = name_in_mesh(reading->scope, kind, name);
    g_autofree char *key = g_strdup_printf("%d%s", kind, full);
    GArray *members = find_by_name(model->groups, key);

    if (!members) {
        members = kind == OF_NODES ? abaqus_surface_add(model->surfaces, full, true)->nodes
                                   : mesh_set_add(model->elements->groups, full)->members;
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

/* Element sets that the preprocessor made for its own use get no name in the mesh. */
static void add_to_set(Reading *reading, Kind kind, const GArray *members)
{
    const char *name = card_parameter(reading->card, kind == OF_NODES ? "nset" : "elset");
    GHashTable *sets = sets_of(reading->scope, kind);

    if (!name || !*name)
        return;
    if (!find_by_name(sets, name))
        g_hash_table_insert(sets, g_ascii_strdown(name, -1), integers_new());
    append_members(reading, find_by_name(sets, name), integers_of(members), members->len);
    if (kind == OF_NODES || !card_parameter(reading->card, "internal"))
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
    int mid_sides[ABAQUS_NODE_LIMIT]; /* a line's lies between its ends; a node that is left out has the
                                         number 0 */
    for (int k = 0; k < node_count - corner_count; k++) {
        const gint64 node = numbers[shape == SHAPE_LINE ? 2 : 1 + corner_count + k];

        mid_sides[k] = node > 0 ? numbering_find(reading->scope->nodes, node) : -1;
    }
    elements_add_mid_sides(reading->model->elements, element, mid_sides, node_count - corner_count);
    if (!numbering_add(reading->scope->elements, numbers[0], element))
        scanner_fail(&reading->data, _("element %lld is defined twice"), (long long)numbers[0]);
    return element;
}

static void note_family(AbaqusModel *model, int element, ElementFamily family)
{
    while (model->families->len <= (guint)element)
        g_byte_array_append(model->families, &(guint8){FAMILY_CONTINUUM}, 1);
    model->families->data[element] = family;
}

static void read_elements(Reading *reading)
{
    const char *name = card_parameter(reading->card, "type") ? card_parameter(reading->card, "type") : "";
    const AbaqusType type = abaqus_type(name);
    g_autoptr(GArray) added = integers_new();
    gint64 numbers[ABAQUS_NODE_LIMIT + 1] = {0};
    int filled = 0;

    if (type.shape == SHAPE_POINT) {
        g_ptr_array_add(reading->model->warnings,
                        g_strdup_printf(_("elements of type \"%s\" are left out"), name));
        reading->model->left_out = true;
    }
    for (GStrv fields; type.shape != SHAPE_POINT && (fields = card_fields(&reading->data));
         g_strfreev(fields)) {
        for (char **field = fields; *field && filled <= type.node_count; field++)
            numbers[filled++] = field_integer(&reading->data, *field);
        if (filled > type.node_count) {
            integers_add(added, add_element(reading, type.shape, numbers, type.node_count));
            note_family(reading->model, integers_of(added)[added->len - 1], type.family);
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

static bool add_numbered(const Scope *scope, Kind kind, gint64 number, GArray *members)
{
    const int index = numbering_find(kind == OF_NODES ? scope->nodes : scope->elements, number);

    if (index >= 0)
        integers_add(members, index);
    return index >= 0;
}

/* The instance of "INSTANCE.NAME", which then leaves only the name; else the scope itself. */
static const Scope *enter_instance(const Reading *reading, const Scope *scope, const char **field)
{
    const char *dot = strrchr(*field, '.');
    g_autofree char *instance = dot ? g_strndup(*field, dot - *field) : NULL;
    const Scope *inner = dot ? find_by_name(reading->model->instances, instance) : NULL;

    *field = inner ? dot + 1 : *field;
    return inner ? inner : scope;
}

/* A field is a number or a set, of the card's scope or after "INSTANCE.". */
static void add_named(Reading *reading, Kind kind, const char *field, GArray *members)
{
    const Scope *scope = scope_of_card(reading);

    if (!*field)
        return;
    if (!find_by_name(sets_of(scope, kind), field))
        scope = enter_instance(reading, scope, &field);
    if (strspn(field, "0123456789") == strlen(field)) {
        const gint64 number = field_integer(&reading->data, field);

        /* Some writers pad their lines with zeros. */
        if (!add_numbered(scope, kind, number, members) && number > 0 &&
            !(kind == OF_ELEMENTS && reading->model->left_out))
            reading->undefined++;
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

static int add_side(Elements *elements, int element, int side)
{
    const CellShapeFacts *facts = shape_facts(elements->shapes->data[element]);
    const int edge[] = {2, side, (side + 1) % facts->corner_count};
    const int *face = facts->faces ? facts->faces + 1 : edge;
    int corners[4];

    for (int i = 0; facts->faces && i < side; i++)
        face += *face + 1;
    for (int k = 0; k < *face; k++)
        corners[k] = elements_corners(elements, element)[face[1 + k]];
    return elements_add(elements, shape_of_face(*face), corners, *face, 0);
}

static void read_surface_line(Reading *reading, AbaqusSurface *surface, GStrv fields)
{
    AbaqusModel *model = reading->model;
    const char *label = fields[1] ? fields[1] : "";
    g_autoptr(GArray) elements = integers_new();

    add_named(reading, OF_ELEMENTS, fields[0], *label ? elements : surface->exposed);
    for (guint i = 0; i < elements->len && spend(reading, SHAPE_CORNER_LIMIT); i++) {
        const int element = integers_of(elements)[i];
        const int side =
            abaqus_side(model->elements->shapes->data[element], model->families->data[element], label);

        if (side == SIDE_UNKNOWN)
            scanner_fail(&reading->data, _("the elements of \"%s\" have no face \"%s\""), fields[0], label);
        else
            integers_add(surface->faces,
                         side == SIDE_WHOLE ? element : add_side(model->elements, element, side));
    }
}

/* Its place in the model's list, counted from 1. */
static int ensure_surface(const Reading *reading, const char *name)
{
    GPtrArray *surfaces = reading->model->surfaces;

    if (!find_by_name(reading->scope->surfaces, name)) {
        g_autofree char *full = name_in_mesh(reading->scope, OF_NODES, name);

        abaqus_surface_add(surfaces, full, false);
        g_hash_table_insert(reading->scope->surfaces, g_ascii_strdown(name, -1),
                            GINT_TO_POINTER(surfaces->len));
    }
    return GPOINTER_TO_INT(find_by_name(reading->scope->surfaces, name));
}

static void add_operand(Reading *reading, int place, const char *field)
{
    AbaqusSurface *surface = g_ptr_array_index(reading->model->surfaces, place - 1);
    const char *name = field;
    const Scope *scope = find_by_name(reading->scope->surfaces, name)
                             ? reading->scope
                             : enter_instance(reading, reading->scope, &name);
    const int operand = GPOINTER_TO_INT(find_by_name(scope->surfaces, name));

    if (operand == 0 || operand >= place)
        scanner_fail(&reading->data, _("there is no surface \"%s\""), field);
    else
        integers_add(surface->operands, operand - 1);
}

static void read_combination(Reading *reading)
{
    static const char *const words[] = {[COMBINE_UNION] = "union",
                                        [COMBINE_INTERSECTION] = "intersection",
                                        [COMBINE_DIFFERENCE] = "difference"};
    const char *name = card_parameter(reading->card, "name");
    const char *word = card_parameter(reading->card, "combine");
    Combination combination = COMBINE_UNION;

    if (!name || !word)
        return;
    while (combination < COMBINE_DIFFERENCE && g_ascii_strcasecmp(word, words[combination]) != 0)
        combination++;
    if (g_ascii_strcasecmp(word, words[combination]) != 0)
        scanner_fail(&reading->data, _("%s is expected"), "COMBINE=UNION, INTERSECTION, DIFFERENCE");

    const int place = ensure_surface(reading, name);
    ((AbaqusSurface *)g_ptr_array_index(reading->model->surfaces, place - 1))->combination = combination;
    for (GStrv fields; (fields = card_fields(&reading->data)); g_strfreev(fields))
        for (char **field = fields; *field; field++)
            if (**field)
                add_operand(reading, place, *field);
}

static void read_surface(Reading *reading)
{
    const char *name = card_parameter(reading->card, "name");
    const char *type = card_parameter(reading->card, "crop") ? "CROP" : card_parameter(reading->card, "type");
    const bool of_nodes = type && g_ascii_strcasecmp(type, "node") == 0;

    if (!name || card_parameter(reading->card, "combine"))
        return;

    const int place = ensure_surface(reading, name);
    AbaqusSurface *surface = g_ptr_array_index(reading->model->surfaces, place - 1);
    if (type && !of_nodes && g_ascii_strcasecmp(type, "element") != 0) {
        g_ptr_array_add(
            reading->model->warnings,
            g_strdup_printf(
                _("the surface \"%s\" (%s) is left out: only surfaces of elements or nodes are read"), name,
                type));
        return;
    }
    for (GStrv fields; (fields = card_fields(&reading->data)); g_strfreev(fields)) {
        if (of_nodes)
            add_named(reading, OF_NODES, fields[0], surface->nodes);
        else
            read_surface_line(reading, surface, fields);
    }
}

static void read_section(Reading *reading)
{
    const char *name = card_parameter(reading->card, "elset");
    const GArray *set = name ? find_by_name(reading->scope->element_sets, name) : NULL;

    if (set)
        append_members(reading, reading->model->sectioned, integers_of(set), set->len);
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

static void warn_of_imperfection(Reading *reading)
{
    g_ptr_array_add(reading->model->warnings,
                    g_strdup(_("*IMPERFECTION is left out: the nodes stay where *NODE puts them")));
}

static void warn_of_undefined(const Reading *reading)
{
    const char *keyword = reading->card->keyword;
    const char *name = card_parameter(reading->card, g_str_equal(keyword, "surface") ? "name" : keyword);

    g_ptr_array_add(
        reading->model->warnings,
        g_strdup_printf(_("\"%s\" lists nodes or elements that are not defined (%d); they are left out"),
                        name ? name : "", reading->undefined));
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
        const char *keywords[12];
    } passes[] = {
        {refuse_card,
         {"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system", "import",
          "symmetricmodelgeneration"}},
        {warn_of_constraint,
         {"tie", "equation", "mpc", "coupling", "kinematiccoupling", "distributingcoupling", "rigidbody",
          "embeddedelement", "shelltosolidcoupling", "cyclicsymmetrymodel"}},
        {warn_of_imperfection, {"imperfection"}},
        {read_nodes, {"node"}},
        {read_elements, {"element"}},
        {read_set, {"nset", "elset"}},
        {read_surface, {"surface"}},
        {read_combination, {"surface"}},
        {read_section, {"solidsection", "shellsection", "shellgeneralsection", "membranesection"}},
    };

    for (gsize pass = 0; pass < G_N_ELEMENTS(passes); pass++) {
        for (guint i = 0; i < cards->len; i++) {
            const Card *card = g_ptr_array_index(cards, i);
            Reading reading = {model, scope, card, card->data};

            if (!g_strv_contains(passes[pass].keywords, card->keyword))
                continue;
            passes[pass].read(&reading);
            if (reading.undefined > 0)
                warn_of_undefined(&reading);
            if (!card_pass(card, &reading.data, error))
                return false;
        }
    }
    return true;
}
