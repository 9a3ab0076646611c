#include "mesher/shells.h"

#include "mesher/library.h"
#include "mesher/report.h"

#include <glib/gi18n-lib.h>

/* A curve that is shorter than this share of the diagonal is the pole of a sphere or the tip of a cone. */
#define POINT_LENGTH 1e-7

static int find_root(int *parent, int item)
{
    while (parent[item] != item)
        item = parent[item] = parent[parent[item]];
    return item;
}

/* An array of arrays of the tags of faces. */
static GPtrArray *find_shells(void)
{
    g_autoptr(GArray) faces = entities_of_dimension(2);
    g_autoptr(GHashTable) first_face = g_hash_table_new(NULL, NULL); /* of each curve, counted from 1 */
    g_autofree int *parent = g_new0(int, faces->len + 1);
    g_autofree GArray **of_root = g_new0(GArray *, faces->len + 1);
    GPtrArray *shells = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);

    for (int i = 0; i < (int)faces->len; i++) {
        g_autoptr(GArray) curves = entity_boundary(2, integers_of(faces)[i]);

        parent[i] = i;
        for (guint k = 0; k < curves->len; k++) {
            gpointer curve = GINT_TO_POINTER(integers_of(curves)[k]);
            const int other = GPOINTER_TO_INT(g_hash_table_lookup(first_face, curve)) - 1;

            if (other >= 0)
                parent[find_root(parent, other)] = i;
            else
                g_hash_table_insert(first_face, curve, GINT_TO_POINTER(i + 1));
        }
    }
    for (int i = 0; i < (int)faces->len; i++) {
        const int root = find_root(parent, i);

        if (!of_root[root])
            g_ptr_array_add(shells, of_root[root] = integers_new());
        integers_add(of_root[root], integers_of(faces)[i]);
    }
    return shells;
}

int shells_count(void)
{
    g_autoptr(GPtrArray) shells = find_shells();

    return (int)shells->len;
}

/* Each curve is then used twice, a seam by one face. */
static bool is_closed(const GArray *faces, double diagonal)
{
    g_autoptr(GArray) pairs = integers_new();
    g_autofree int *rim = NULL;
    size_t length = 0;

    for (guint i = 0; i < faces->len; i++)
        g_array_append_vals(pairs, ((int[]){2, integers_of(faces)[i]}), 2);
    gmshModelGetBoundary(integers_of(pairs), pairs->len, &rim, &length, 1, 0, 0, NULL);
    for (size_t i = 1; i < length; i += 2) {
        double size = 0.0;

        gmshModelOccGetMass(1, ABS(rim[i]), &size, NULL);
        if (size > POINT_LENGTH * diagonal)
            return false;
    }
    return true;
}

static bool has_piece(const int *pieces, size_t length, int tag)
{
    for (size_t k = 1; k < length; k += 2)
        if (pieces[k] == tag)
            return true;
    return false;
}

static bool has_all_pieces(const int *outer, size_t outer_length, const int *inner, size_t inner_length)
{
    for (size_t k = 1; k < inner_length; k += 2)
        if (!has_piece(outer, outer_length, inner[k]))
            return false;
    return outer_length > inner_length;
}

/* Cuts the solids with each other. One lies in another if all its pieces are that one's too, and a piece is
 * hollow if the innermost solid that has it lies in an odd number. */
static void open_cavities(const GArray *solids)
{
    g_autofree int *pieces = NULL;
    g_autofree size_t *lengths = NULL;
    int **origins = NULL;
    size_t length = 0, count = 0;

    gmshModelOccFragment(integers_of(solids), solids->len, NULL, 0, &pieces, &length, &origins, &lengths,
                         &count, -1, 1, 1, NULL);
    library_check(_("the parts of the assembly cannot be joined"));

    g_autofree int *depth = g_new0(int, count + 1);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            depth[i] += has_all_pieces(origins[j], lengths[j], origins[i], lengths[i]);
    for (size_t k = 0; k < length; k += 2) {
        int deepest = 0;

        for (size_t i = 0; i < count; i++)
            if (has_piece(origins[i], lengths[i], pieces[k + 1]))
                deepest = MAX(deepest, depth[i]);
        if (deepest % 2 == 1)
            gmshModelOccRemove(pieces + k, 2, 0, NULL);
    }
    for (size_t i = 0; i < count; i++)
        gmshFree(origins[i]);
    gmshFree(origins);
}

GArray *shells_fill(void)
{
    GArray *open = integers_new();
    g_autoptr(GPtrArray) shells = find_shells();
    g_autoptr(GArray) solids = integers_new(); /* pairs of dimension and tag */
    const double diagonal = vec_norm(box_extent(model_box()));

    for (guint i = 0; i < shells->len; i++) {
        const GArray *faces = g_ptr_array_index(shells, i);

        if (!is_closed(faces, diagonal)) {
            g_array_append_vals(open, faces->data, faces->len);
            continue;
        }

        int loop = gmshModelOccAddSurfaceLoop(integers_of(faces), faces->len, -1, 0, NULL);
        g_array_append_vals(solids, ((int[]){3, gmshModelOccAddVolume(&loop, 1, -1, NULL)}), 2);
        library_check(_("a closed surface cannot be made a solid"));
    }
    if (solids->len > 2)
        open_cavities(solids);
    gmshModelOccSynchronize(NULL);
    return open;
}
