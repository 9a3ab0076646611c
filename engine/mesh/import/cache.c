#include "mesh/import/cache.h"

#include "mesh/import/scanner.h"

#include <glib/gstdio.h>
#include <utime.h>
#include <zlib.h>

#define CACHE_BYTES 2e9

typedef struct {
    char *path;
    gint64 used, size;
} Entry;

static char *cache_path(const char *key)
{
    return g_build_filename(g_get_user_cache_dir(), "flexure", "meshes", key, NULL);
}

/* With the key, so that neither a file of zeros nor another entry's file passes. */
static guint32 check_value(const char *key, const GString *contents)
{
    return (guint32)crc32_z(crc32_z(0, (const Bytef *)key, strlen(key)), (const Bytef *)contents->str,
                            contents->len);
}

GString *mesh_cache_load(const char *key)
{
    g_autofree char *path = cache_path(key);
    g_autoptr(GString) contents = read_source_file(path, NULL);
    guint32 stored = 0;

    if (!contents || contents->len < sizeof stored)
        return NULL;
    memcpy(&stored, contents->str + contents->len - sizeof stored, sizeof stored);
    g_string_truncate(contents, contents->len - sizeof stored);
    if (stored != check_value(key, contents))
        return NULL;
    utime(path, NULL);
    return g_steal_pointer(&contents);
}

static int newest_first(const void *a, const void *b)
{
    const Entry *first = a, *second = b;

    return (first->used < second->used) - (first->used > second->used);
}

static void prune(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    double total = 0.0;

    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        GStatBuf facts;

        if (g_lstat(path, &facts) == 0)
            g_array_append_vals(entries, (&(Entry){g_steal_pointer(&path), facts.st_mtime, facts.st_size}),
                                1);
    }
    g_array_sort(entries, newest_first);
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);

        total += (double)entry->size;
        if (i > 0 && total > CACHE_BYTES)
            g_unlink(entry->path);
        g_free(entry->path);
    }
}

void mesh_cache_store(const char *key, GString *contents)
{
    g_autofree char *path = cache_path(key);
    g_autofree char *folder = g_path_get_dirname(path);
    const guint32 value = check_value(key, contents);

    g_string_append_len(contents, (const char *)&value, sizeof value);
    if (g_mkdir_with_parents(folder, 0700) == 0 &&
        g_file_set_contents(path, contents->str, (gssize)contents->len, NULL))
        prune(folder);
    g_string_truncate(contents, contents->len - sizeof value);
}
