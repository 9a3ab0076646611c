#include "mesh/import/gmsh_groups.h"

static void tagged_free(gpointer data)
{
    Tagged *tagged = data;

    g_free(tagged->name);
    g_array_unref(tagged->members);
    g_free(tagged);
}

TaggedList *tagged_list_new(void)
{
    const TaggedList list = {g_ptr_array_new_with_free_func(tagged_free), numbering_new()};

    return g_memdup2(&list, sizeof list);
}

void tagged_list_free(TaggedList *list)
{
    g_ptr_array_unref(list->items);
    numbering_free(list->index);
    g_free(list);
}

Tagged *tagged_get(TaggedList *list, int dimension, int tag)
{
    const gint64 key = 4 * (gint64)tag + dimension;

    if (numbering_add(list->index, key, (int)list->items->len)) {
        Tagged *tagged = g_new(Tagged, 1);

        *tagged = (Tagged){dimension, tag, NULL, integers_new(), tag};
        g_ptr_array_add(list->items, tagged);
    }
    return g_ptr_array_index(list->items, numbering_find(list->index, key));
}

void groups_join(TaggedList *groups, const Elements *elements, int element, int tag)
{
    integers_add(tagged_get(groups, elements_dimension(elements, element), tag)->members, element);
}

/* With no physical group of cells, each of several entities is a region. */
static void group_by_entity(TaggedList *groups, const Elements *elements, int dimension)
{
    const guint first = groups->items->len;

    for (int element = 0; element < elements_count(elements); element++)
        if (elements_dimension(elements, element) == dimension)
            groups_join(groups, elements, element, -1 - integers_of(elements->entities)[element]);
    for (guint i = first; i < groups->items->len; i++) {
        Tagged *group = g_ptr_array_index(groups->items, i);

        group->name =
            groups->items->len == first + 1 ? g_strdup("body") : g_strdup_printf("body-%d", -1 - group->tag);
    }
}

void groups_hand_over(TaggedList *groups, Elements *elements)
{
    bool has_regions = false;
    const int dimension = elements_top_dimension(elements);

    for (guint i = 0; i < groups->items->len; i++) {
        const Tagged *group = g_ptr_array_index(groups->items, i);

        has_regions = has_regions || (group->dimension == dimension && group->members->len > 0);
    }
    elements->has_spare_faces = has_regions;
    if (!has_regions)
        group_by_entity(groups, elements, dimension);
    for (guint i = 0; i < groups->items->len; i++) {
        const Tagged *group = g_ptr_array_index(groups->items, i);
        g_autofree char *numbered =
            g_strdup_printf("%s-%d", group->dimension == dimension ? "region" : "patch", group->tag);
        const char *name = group->name && *group->name ? group->name : numbered;

        g_array_append_vals(mesh_set_add(elements->groups, name)->members, group->members->data,
                            group->members->len);
    }
}
