/* The examples, starters and materials that come with Flexure, and the user's own materials. */
#pragma once

#include "case/document.h"
#include "case/schema.h"

typedef struct {
    char *path; /* an example's folder, or a material's file */
    char *title;
    Document *document;
    bool own; /* the user's */
} LibraryItem;

/* These read files, so they belong on a worker thread. The shelf is "examples" or "starters". */
GPtrArray *library_cases(const char *shelf);
GPtrArray *library_materials(void);

/* The index of the material's section in the item's document. */
int library_material_section(const LibraryItem *item);
/* The keys of its law: the one that it names, or else the first whose required keys it has. NULL if none. */
const KeyGroup *library_material_law(const LibraryItem *item);
Medium library_material_medium(const LibraryItem *item);

/* Adds a material section of a case to the user's library, in place of any of the same name. */
bool library_keep_material(const Document *document, int section, GError **error);
