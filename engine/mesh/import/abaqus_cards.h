/* The cards of an Abaqus file that make a mesh, read within one instance or the model as a whole. */
#pragma once

#include "mesh/core/elements.h"
#include "mesh/import/abaqus_deck.h"
#include "mesh/import/numbering.h"

/* Numbers and the names of sets hold only within their scope. */
typedef struct {
    char *prefix; /* of the names that it gives to regions and patches */
    Numbering *nodes, *elements;
    GHashTable *node_sets, *element_sets; /* arrays of indices, by name in lower case */
} Scope;

typedef struct {
    Elements *elements;
    GHashTable *instances; /* Scope, by name in lower case */
    GHashTable *groups;    /* the members of the groups in elements, by kind and name */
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
