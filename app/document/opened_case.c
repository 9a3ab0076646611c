#include "document/opened_case.h"

#include "case/syntax.h"
#include "document/files.h"
#include "driver/schema.h"
#include "model/registry.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

static bool finish(OpenedCase *opened)
{
    if (opened->document == NULL) {
        g_clear_pointer(&opened->draft, draft_discard);
        g_clear_pointer(&opened->path, g_free);
        return false;
    }
    opened->saved_text = g_strdup(document_text(opened->document));
    return true;
}

static char *untitled_path(const Draft *draft, const char *name)
{
    return g_strdup_printf("%s/case/%s.flx", draft_folder(draft), name);
}

static void start_from_geometry(OpenedCase *opened, const char *geometry, GError **error)
{
    g_autofree char *name = files_stem(geometry);
    opened->path = untitled_path(opened->draft, name);
    g_autofree char *folder = g_path_get_dirname(opened->path);
    if (g_access(geometry, R_OK) != 0 || g_mkdir(folder, 0700) != 0) {
        g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(errno), "%s: %s", geometry,
                    g_strerror(errno));
        return;
    }
    g_autofree char *title = syntax_quote(name);
    g_autofree char *source = syntax_quote(geometry);
    g_autofree char *text =
        g_strdup_printf("[case]\nformat = 1\ntitle = %s\n\n[mesh]\nsource = %s\n\n[%s]\n", title, source,
                        medium_physics(flexure_schema(), MEDIUM_SOLID)->section.name);
    opened->document = document_from_text(text);
}

bool path_is_case_file(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".flx");
}

bool opened_case_load(OpenedCase *opened, const char *path, GError **error)
{
    *opened = (OpenedCase){.draft = draft_new(error)};
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *inside = g_build_filename(absolute, "case.flx", NULL);
    if (opened->draft == NULL)
        return false;
    if (path_is_case_file(absolute) || g_file_test(inside, G_FILE_TEST_IS_REGULAR)) {
        opened->path = g_strdup(path_is_case_file(absolute) ? absolute : inside);
        opened->document = document_load(opened->path, error);
    } else {
        start_from_geometry(opened, absolute, error);
    }
    return finish(opened);
}

bool opened_case_copy(OpenedCase *opened, const char *folder, GError **error)
{
    *opened = (OpenedCase){.draft = draft_new(error)};
    if (opened->draft == NULL)
        return false;
    g_autofree char *name = g_path_get_basename(folder);
    opened->path = untitled_path(opened->draft, name);
    g_autofree char *copy = g_path_get_dirname(opened->path);
    g_autofree char *original = g_build_filename(folder, "case.flx", NULL);
    if (files_copy(folder, copy, error))
        opened->document = document_load(original, error);
    files_copy_lessons(original, opened->path);
    return finish(opened);
}

bool opened_case_restore(OpenedCase *opened, Draft *draft, GError **error)
{
    *opened = (OpenedCase){.draft = draft};
    g_autofree char *text = NULL;
    if (!draft_read(draft, &opened->path, &text)) {
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, _("The unsaved text is damaged"));
        return finish(opened);
    }
    if (!g_str_has_prefix(opened->path, draft_folder(draft)))
        opened->document = document_load(opened->path, NULL);
    if (opened->document == NULL)
        opened->document = document_from_text("");
    finish(opened);
    document_set_text(opened->document, text);
    return true;
}
