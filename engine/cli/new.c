/* flexure new */
#include "base/error.h"
#include "base/installation.h"
#include "base/text.h"
#include "cli/commands.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Fills folders, by name, and returns the names as a list for people. */
static char *find_examples(GHashTable *folders)
{
    static const char *const kinds[] = {"examples", "starters"};
    g_autofree char *data = installation_path(INSTALLED_DATA);
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autofree char *parent = g_build_filename(data, kinds[i], NULL);
        g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);

        for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
            if (g_hash_table_contains(folders, name))
                continue;
            g_ptr_array_add(names, g_strdup(name));
            g_hash_table_insert(folders, names->pdata[names->len - 1], g_build_filename(parent, name, NULL));
        }
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return g_strjoinv("\n  ", (char **)names->pdata);
}

static bool copy_example(const char *from, const char *to, GError **error)
{
    g_autoptr(GDir) existing = g_dir_open(to, 0, NULL);
    g_autoptr(GDir) entries = g_dir_open(from, 0, error);

    if (!entries)
        return false;
    if (existing && g_dir_read_name(existing))
        return text_refuse(error, _("flexure new: %s is not empty; name a new folder"), to);
    if (g_mkdir_with_parents(to, 0777) != 0)
        return text_refuse(error, _("flexure new: cannot make %s: %s"), to, g_strerror(errno));
    for (const char *name = NULL; (name = g_dir_read_name(entries));) {
        g_autoptr(GFile) source = g_file_new_build_filename(from, name, NULL);
        g_autoptr(GFile) target = g_file_new_build_filename(to, name, NULL);

        if (g_file_query_file_type(source, 0, NULL) == G_FILE_TYPE_REGULAR &&
            !g_file_copy(source, target, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, error))
            return false;
    }
    return true;
}

int command_new(char **arguments)
{
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *names = find_examples(folders);
    g_autofree char *summary =
        g_strdup_printf(_("Copies an example into a new folder. The examples are:\n  %s"), names);
    g_auto(GStrv) own = g_strdupv(arguments);
    g_autoptr(GError) error = NULL;

    if (!parse_options(&own, _("EXAMPLE DIR"), summary, (GOptionEntry[]){{0}}, 2, &error))
        return report_outcome(error);

    const char *example = g_hash_table_lookup(folders, own[1]);
    if (!example) {
        text_refuse(&error, _("flexure new: there is no example \"%s\". The examples are:\n  %s"), own[1],
                    names);
    } else if (copy_example(example, own[2], &error)) {
        g_autofree char *path = g_build_filename(own[2], "case.flx", NULL);

        printf(_("Copied. Solve it with: flexure run \"%s\"\n"), path);
    }
    return report_outcome(error);
}
