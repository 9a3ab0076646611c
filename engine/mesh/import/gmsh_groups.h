/* The physical groups and entities of a Gmsh file, and the regions and patches that come of them. */
#pragma once

#include "mesh/core/elements.h"
#include "mesh/import/numbering.h"

typedef struct {
    int dimension, tag;
    char *name;
    GArray *members; /* of a physical group, its elements; of an entity, the tags of its groups */
    int cad_entity;  /* of an entity: its tag, or in a partitioned file that of the one that it is a part of,
                        or 0 */
} Tagged;

/* Physical groups or entities, found by dimension and tag. */
typedef struct {
    GPtrArray *items;
    Numbering *index;
} TaggedList;

TaggedList *tagged_list_new(void);
void tagged_list_free(TaggedList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TaggedList, tagged_list_free)

/* Finds or adds. */
Tagged *tagged_get(TaggedList *list, int dimension, int tag);

void groups_join(TaggedList *groups, const Elements *elements, int element, int tag);

/* Names the groups that the file left unnamed, and adds all to the elements. */
void groups_hand_over(TaggedList *groups, Elements *elements);
