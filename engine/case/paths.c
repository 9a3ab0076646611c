#include "case/paths.h"

#include <glib/gi18n-lib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_FILES = 4096
};

char *path_resolve(const char *case_path, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(case_path);
    g_autofree char *literal =
        g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(folder, path, NULL);
    if (!strchr(path, '\\') || g_file_test(literal, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&literal);

    g_autofree char *from_windows = g_strdelimit(g_strdup(path), "\\", '/');
    return path_resolve(case_path, from_windows);
}

/* Lists the files that a Gmsh script or an Abaqus deck reads in turn. */
static void find_included(const char *path, GPtrArray *paths)
{
    g_autoptr(GRegex) inclusion =
        g_regex_new("(?|\\b(?:Include|Merge\\w*|\\w+FromFile|FileName)[\\s(\\[=]*\"([^\"]+)\"|"
                    "\\bINPUT\\s*=\\s*\"?([^\",\\r\\n]+))",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = NULL;

    if (!g_regex_match_simple("\\.(geo|inp)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
        !g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_get_contents(path, &text, NULL, NULL))
        return;
    for (g_regex_match(inclusion, text, 0, &match); g_match_info_matches(match) && paths->len < MOST_FILES;
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *included = g_canonicalize_filename(g_strstrip(name), folder);

        if (!g_ptr_array_find_with_equal_func(paths, included, g_str_equal, NULL))
            g_ptr_array_add(paths, g_steal_pointer(&included));
    }
}

GPtrArray *path_with_inclusions(const char *path, goffset deck_limit)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_add(paths, g_canonicalize_filename(path, NULL));
    for (guint i = 0; i < paths->len; i++) {
        struct stat status;

        if (stat(paths->pdata[i], &status) == 0 &&
            (status.st_size <= deck_limit || g_str_has_suffix(paths->pdata[i], ".geo")))
            find_included(paths->pdata[i], paths);
    }
    return paths;
}

char *path_outside_warning(const char *case_path, const char *path)
{
    g_autofree char *typed_folder = g_path_get_dirname(case_path);
    g_autofree char *folder = realpath(typed_folder, NULL);
    g_autofree char *file = realpath(path, NULL);

    if (!folder || !file)
        return NULL;

    const gsize length = g_str_equal(folder, "/") ? 0 : strlen(folder);
    if (strncmp(file, folder, length) == 0 && (file[length] == '/' || !file[length]))
        return NULL;

    g_autofree char *shown = g_filename_display_name(file);
    return g_strdup_printf(_("reads \"%s\", which is outside the case's folder; what it holds may reach the "
                             "results and the report. Copy it into the folder if it belongs to the case"),
                           shown);
}
