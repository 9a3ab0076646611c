#include "base/installation.h"

#include "config.h"

#include <glib.h>
#include <libintl.h>

static const struct {
    const char *configured, *in_build_tree;
} places[] = {
    [INSTALLED_ENGINE] = {FLEXURE_BIN_DIR "/flexure", "engine/flexure"},
    [INSTALLED_MESHER] = {FLEXURE_LIBEXEC_DIR "/flexure-mesher", "engine/flexure-mesher"},
    [INSTALLED_DATA] = {FLEXURE_DATA_DIR, "data/source"},
    [INSTALLED_TRANSLATIONS] = {FLEXURE_LOCALE_DIR, "po"},
    [INSTALLED_MANUAL] = {FLEXURE_MANUAL_DIR, "data/source/../docs"},
};

/* NULL for a path that was configured to lie outside the prefix. */
static const char *below_prefix(const char *path)
{
    return g_str_has_prefix(path, FLEXURE_PREFIX) ? path + strlen(FLEXURE_PREFIX) : NULL;
}

/* NULL unless the program's folder is that of a build tree or of an installed one. */
static char *path_near(const char *folder, InstalledPart part)
{
    const char *homes[] = {below_prefix(FLEXURE_BIN_DIR), below_prefix(FLEXURE_LIBEXEC_DIR)};
    const char *target = below_prefix(places[part].configured);
    g_autofree char *parent = g_path_get_dirname(folder);
    g_autofree char *build_mark = g_build_filename(parent, "meson-info", NULL);

    if (g_file_test(build_mark, G_FILE_TEST_IS_DIR))
        return g_build_filename(parent, places[part].in_build_tree, NULL);
    for (gsize i = 0; target && i < G_N_ELEMENTS(homes); i++) {
        if (homes[i] && g_str_has_suffix(folder, homes[i])) {
            g_autofree char *prefix = g_strndup(folder, strlen(folder) - strlen(homes[i]));

            return g_build_filename("/", prefix, target, NULL);
        }
    }
    return NULL;
}

char *installation_path(InstalledPart part)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
    g_autofree char *near = folder ? path_near(folder, part) : NULL;

    if (near && g_file_test(near, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&near);
    return g_strdup(places[part].configured);
}

void installation_use_translations(void)
{
    g_autofree char *folder = installation_path(INSTALLED_TRANSLATIONS);

    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
