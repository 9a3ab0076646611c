/* What the mesher has made before, kept in the user's cache folder. A cache that cannot be used is no error.
 */
#pragma once

#include <glib.h>

/* NULL if the entry is missing or damaged. */
GString *mesh_cache_load(const char *key);

/* Drops the entries that have gone unused the longest when the cache grows too large. */
void mesh_cache_store(const char *key, GString *contents);
