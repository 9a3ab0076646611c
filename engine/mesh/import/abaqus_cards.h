/* The cards of an Abaqus file that make a mesh, read within one instance or the model as a whole. */
#pragma once

#include "mesh/import/abaqus_deck.h"
#include "mesh/import/abaqus_surfaces.h"
#include "mesh/import/abaqus_types.h"
#include "mesh/import/numbering.h"

/* Numbers and the names of sets hold only within their scope. */
typedef struct {
    char *prefix; /* of the names that it gives to regions and patches */
    Numbering *nodes, *elements;
    GHashTable *node_sets, *element_sets; /* arrays of indices, by name in lower case */
    GHashTable *surfaces;                 /* places in the model's list, counted from 1, likewise */
    /* If not NULL, only the names that these cards define too get the prefix. */
    const GPtrArray *rivals;
} Scope;

typedef struct {
    Elements *elements;
    GHashTable *instances; /* Scope, by name in lower case */
    GHashTable *groups;    /* the members of element sets and node sets in the mesh, by kind and name */
    GPtrArray *surfaces;   /* AbaqusSurface */
    GByteArray *families;  /* ElementFamily, for each element that the file lists */
    GArray *sectioned;     /* int: the elements that a section card gives a material */
    bool left_out;         /* some elements are of a type that cannot be read */
    GPtrArray *warnings;
    gint64 allowance; /* how many more members the sets may have */
} AbaqusModel;

Scope *scope_new(const char *prefix);
void scope_free(Scope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scope, scope_free)

/* Reads the nodes among the cards, then the elements, the sets and the surfaces. */
bool abaqus_read_cards(AbaqusModel *model, Scope *scope, const GPtrArray *cards, GError **error);

/* Passes on the fault of a card's data, and clears the scanner. */
bool card_pass(const Card *card, Scanner *data, GError **error);
