/* What can be told about a Gmsh script, and the files that it includes, without running it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    GHashTable *names;     /* every identifier */
    GHashTable *assigned;  /* those that it sets outright, whatever it is handed */
    GHashTable *constants; /* those that it gives a default, in a DefineConstant list */
    bool computes_names;   /* so it may read a number whose name is not among them */
    bool computes_inputs;  /* it reads files or settings that only running it would reveal */
    bool sets_sizes;
    bool fixes_counts; /* transfinite or layered parts, which no size changes */
    /* Commands that work on the finished mesh, and so are lost if it is made anew; or NULL. */
    const char *changes_model; /* it parts, joins or moves cells */
    const char *changes_cells; /* it only divides or merges them */
} Script;

/* Adds the files that the script names to the checksum. */
Script *script_inspect(const char *path, const GString *contents, GChecksum *checksum);
void script_free(Script *script);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Script, script_free)
