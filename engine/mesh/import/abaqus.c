/* Abaqus and CalculiX input: a flat model, or parts that instances put in place. */
#include "base/text.h"
#include "mesh/core/limits.h"
#include "mesh/import/abaqus_cards.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const Card *card;
    GPtrArray *cards; /* those of its part, then its own */
} Instance;

static bool is_card(const Card *card, const char *keyword)
{
    return g_str_equal(card->keyword, keyword);
}

static const char *name_in(const Card *card, const char *parameter)
{
    return card_parameter(card, parameter) ? card_parameter(card, parameter) : "";
}

static void instance_clear(gpointer instance)
{
    g_ptr_array_unref(((Instance *)instance)->cards);
}

/* Deals the cards out to the instances and to the model as a whole. */
static bool deal_cards(const Deck *deck, GArray *instances, GPtrArray *loose, GError **error)
{
    g_autoptr(GHashTable) parts =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    GPtrArray *hand = loose;

    for (guint i = 0; i < deck->cards->len; i++) {
        Card *card = g_ptr_array_index(deck->cards, i);

        if (is_card(card, "part")) {
            hand = g_ptr_array_new();
            g_hash_table_insert(parts, g_ascii_strdown(name_in(card, "name"), -1), hand);
        } else if (is_card(card, "instance")) {
            g_autofree char *key = g_ascii_strdown(name_in(card, "part"), -1);
            GPtrArray *part = g_hash_table_lookup(parts, key);

            if (!part)
                return text_refuse(error, _("there is no part \"%s\""), name_in(card, "part"));
            hand = g_ptr_array_new();
            g_ptr_array_extend(hand, part, NULL, NULL);
            g_array_append_vals(instances, (&(Instance){card, hand}), 1);
        } else if (is_card(card, "endpart") || is_card(card, "endinstance")) {
            hand = loose;
        } else {
            g_ptr_array_add(hand, card);
        }
    }
    if (instances->len == 0 && g_hash_table_size(parts) > 1)
        return text_refuse(
            error, _("there are several parts, but no *INSTANCE puts them in place; export the assembly"));
    if (instances->len == 0 && g_hash_table_size(parts) == 1) {
        g_autoptr(GList) only = g_hash_table_get_values(parts);

        g_ptr_array_extend(loose, only->data, NULL, NULL);
    }
    return true;
}

static void read_reals(Scanner *data, double *values, int count)
{
    g_auto(GStrv) fields = card_fields(data);

    for (int i = 0; fields && i < count && fields[i]; i++)
        values[i] = field_real(data, fields[i]);
}

/* A translation, then a turn in degrees about the line through two points, by Rodrigues's formula. */
static bool place_instance(const Card *card, GArray *points, guint first, GError **error)
{
    Scanner data = card->data;
    Vec3 shift = {0};
    double turn[7] = {0};

    read_reals(&data, shift.at, 3);
    read_reals(&data, turn, 7);

    const Vec3 pivot = vec3(turn[0], turn[1], turn[2]);
    const Vec3 axis = vec_unit(vec_sub(vec3(turn[3], turn[4], turn[5]), pivot));
    const double angle = turn[6] * G_PI / 180.0;
    for (guint i = first; i < points->len; i++) {
        Vec3 *point = &g_array_index(points, Vec3, i);

        *point = vec_add(*point, shift);

        const Vec3 across = vec_cross(axis, vec_sub(*point, pivot));
        *point = vec_add_scaled(vec_add_scaled(*point, sin(angle), across), 1.0 - cos(angle),
                                vec_cross(axis, across));
    }
    return card_pass(card, &data, error);
}

static bool has_element_set(const GPtrArray *cards, const char *name)
{
    for (guint i = 0; i < cards->len; i++)
        if (is_card(cards->pdata[i], "elset") && g_str_equal(name_in(cards->pdata[i], "elset"), name))
            return true;
    return false;
}

/* Where there are several instances, each is a region and its name comes before those of its sets. With one,
 * only a name that the assembly uses too needs that. */
static bool read_instance(AbaqusModel *model, const Instance *instance, const GPtrArray *assembly, bool alone,
                          GError **error)
{
    const char *name = name_in(instance->card, "name");
    g_autofree char *prefix = g_strconcat(name, ".", NULL);
    const guint first_point = model->elements->points->len;
    const int first_element = elements_count(model->elements);
    Scope *scope = scope_new(prefix);

    scope->rivals = alone ? assembly : NULL;
    g_hash_table_insert(model->instances, g_ascii_strdown(name, -1), scope);
    if (!abaqus_read_cards(model, scope, instance->cards, error) ||
        !place_instance(instance->card, model->elements->points, first_point, error))
        return false;
    if (MAX(elements_count(model->elements), (int)model->elements->points->len) > limit_cells())
        return text_refuse(error, _("there are more than %d cells, the limit on this machine"),
                           limit_cells());
    if (alone)
        return true;

    g_autofree char *own = g_strconcat(name, has_element_set(assembly, name) ? "-instance" : "", NULL);
    const MeshSet *region = mesh_set_add(model->elements->groups, own);
    int dimension = 0;
    for (int element = first_element; element < elements_count(model->elements); element++) {
        dimension = MAX(dimension, elements_dimension(model->elements, element));
        if (elements_dimension(model->elements, element) == dimension)
            integers_add(region->members, element);
    }
    return true;
}

/* Meshers write CPS elements for any 2-D mesh, so they mean plane stress only with a section. */
static MeshPlane declared_plane(const AbaqusModel *model)
{
    for (guint element = 0; element < model->families->len; element++)
        if (model->families->data[element] == FAMILY_AXISYMMETRIC)
            return PLANE_AXISYMMETRIC;
    for (guint i = 0; i < model->sectioned->len; i++)
        if (model->families->data[integers_of(model->sectioned)[i]] == FAMILY_PLANE_STRESS)
            return PLANE_STRESS;
    return PLANE_UNSTATED;
}

static void warn_of_structural_elements(const AbaqusModel *model, int dimension)
{
    bool found = model->families->len > 0 && memchr(model->families->data, FAMILY_BEAM, model->families->len);

    for (guint i = 0; !found && i < model->sectioned->len; i++)
        found = elements_dimension(model->elements, integers_of(model->sectioned)[i]) < dimension;
    if (found)
        g_ptr_array_add(model->warnings,
                        g_strdup(_("beam, truss, shell and membrane elements add no stiffness or mass: they "
                                   "only name the faces that they lie on; model such parts as solids")));
}

static Mesh *make_mesh(const AbaqusModel *model, GError **error)
{
    g_autofree int *targets = g_new0(int, elements_count(model->elements) + 1);

    if (model->elements->groups->len + model->surfaces->len > LIMIT_SETS) {
        text_refuse(error, _("there are more than %d named sets"), LIMIT_SETS);
        return NULL;
    }

    Mesh *mesh = elements_to_mapped_mesh(model->elements, targets, model->warnings, error);
    if (!mesh)
        return NULL;
    abaqus_surfaces_name(model->surfaces, model->elements, targets, mesh, model->warnings);
    warn_of_structural_elements(model, mesh->dimension);
    mesh->origin.plane = mesh->dimension == 2 ? declared_plane(model) : PLANE_UNSTATED;
    return mesh;
}

Mesh *abaqus_read(const Import *import, GError **error)
{
    g_autoptr(Deck) deck = deck_read(import, error);
    g_autoptr(Elements) elements = elements_new();
    g_autoptr(GHashTable) scopes =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)scope_free);
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) instances = g_array_new(FALSE, FALSE, sizeof(Instance));
    g_autoptr(GPtrArray) loose = g_ptr_array_new();
    g_autoptr(Scope) whole = scope_new("");
    g_autoptr(GPtrArray) surfaces = abaqus_surfaces_new();
    g_autoptr(GByteArray) families = g_byte_array_new();
    g_autoptr(GArray) sectioned = integers_new();
    AbaqusModel model = {elements, scopes,           groups,
                         surfaces, families,         sectioned,
                         false,    import->warnings, (gint64)LIMIT_SET_MEMBERS_PER_CELL * limit_cells()};

    g_array_set_clear_func(instances, instance_clear);
    if (!deck || !deal_cards(deck, instances, loose, error))
        return NULL;
    for (guint i = 0; i < instances->len; i++)
        if (!read_instance(&model, &g_array_index(instances, Instance, i), loose, instances->len == 1, error))
            return NULL;
    if (!abaqus_read_cards(&model, whole, loose, error))
        return NULL;
    return make_mesh(&model, error);
}
