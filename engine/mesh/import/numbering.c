#include "mesh/import/numbering.h"

#include "base/integers.h"

/* Numbers up to a few times the count go in an array; the rest in a hash table. Both hold index + 1. */
struct Numbering {
    GArray *dense;
    GHashTable *sparse;
    gint64 count;
};

Numbering *numbering_new(void)
{
    Numbering *numbering = g_new(Numbering, 1);

    *numbering = (Numbering){g_array_new(FALSE, TRUE, sizeof(int)),
                             g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL), 0};
    return numbering;
}

void numbering_free(Numbering *numbering)
{
    g_array_unref(numbering->dense);
    g_hash_table_unref(numbering->sparse);
    g_free(numbering);
}

bool numbering_add(Numbering *numbering, gint64 number, int index)
{
    if (numbering_find(numbering, number) >= 0)
        return false;
    numbering->count++;
    if (number < 0 || number > MIN(4 * numbering->count + 1024, G_MAXINT / 4))
        return g_hash_table_insert(numbering->sparse, g_memdup2(&number, sizeof number),
                                   GINT_TO_POINTER(index + 1));
    if (number >= numbering->dense->len)
        g_array_set_size(numbering->dense, (guint)number + 1);
    integers_of(numbering->dense)[number] = index + 1;
    return true;
}

int numbering_find(const Numbering *numbering, gint64 number)
{
    if (number >= 0 && number < numbering->dense->len && integers_of(numbering->dense)[number] > 0)
        return integers_of(numbering->dense)[number] - 1;
    return GPOINTER_TO_INT(g_hash_table_lookup(numbering->sparse, &number)) - 1;
}
