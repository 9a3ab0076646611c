#include "document/origin.h"

#include "case/syntax.h"
#include "document/files.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

static bool finish(Origin *origin)
{
    if (origin->document == NULL) {
        g_clear_pointer(&origin->draft, draft_discard);
        g_clear_pointer(&origin->path, g_free);
        return false;
    }
    origin->saved_text = g_strdup(document_text(origin->document));
    return true;
}

static char *untitled_path(const Draft *draft, const char *name)
{
    return g_strdup_printf("%s/case/%s.flx", draft_folder(draft), name);
}

static void start_from_geometry(Origin *origin, const char *geometry, GError **error)
{
    g_autofree char *name = files_stem(geometry);
    origin->path = untitled_path(origin->draft, name);
    g_autofree char *folder = g_path_get_dirname(origin->path);
    if (g_access(geometry, R_OK) != 0 || g_mkdir(folder, 0700) != 0) {
        g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(errno), "%s: %s", geometry,
                    g_strerror(errno));
        return;
    }
    g_autofree char *title = syntax_quote(name);
    g_autofree char *source = syntax_quote(geometry);
    g_autofree char *text =
        g_strdup_printf("[case]\nformat = 1\ntitle = %s\n\n[mesh]\nsource = %s\n\n[solid]\n", title, source);
    origin->document = document_from_text(text);
}

bool origin_is_case_file(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".flx");
}

bool origin_open(Origin *origin, const char *path, GError **error)
{
    *origin = (Origin){.draft = draft_new(error)};
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *inside = g_build_filename(absolute, "case.flx", NULL);
    if (origin->draft == NULL)
        return false;
    if (origin_is_case_file(absolute) || g_file_test(inside, G_FILE_TEST_IS_REGULAR)) {
        origin->path = g_strdup(origin_is_case_file(absolute) ? absolute : inside);
        origin->document = document_load(origin->path, error);
    } else {
        start_from_geometry(origin, absolute, error);
    }
    return finish(origin);
}

bool origin_copy(Origin *origin, const char *folder, GError **error)
{
    *origin = (Origin){.draft = draft_new(error)};
    if (origin->draft == NULL)
        return false;
    g_autofree char *name = g_path_get_basename(folder);
    origin->path = untitled_path(origin->draft, name);
    g_autofree char *copy = g_path_get_dirname(origin->path);
    g_autofree char *original = g_build_filename(folder, "case.flx", NULL);
    if (files_copy(folder, copy, error))
        origin->document = document_load(original, error);
    files_copy_lessons(original, origin->path);
    return finish(origin);
}

bool origin_restore(Origin *origin, Draft *draft, GError **error)
{
    *origin = (Origin){.draft = draft};
    g_autofree char *text = NULL;
    if (!draft_read(draft, &origin->path, &text)) {
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, _("The unsaved text is damaged"));
        return finish(origin);
    }
    if (!g_str_has_prefix(origin->path, draft_folder(draft)))
        origin->document = document_load(origin->path, NULL);
    if (origin->document == NULL)
        origin->document = document_from_text("");
    finish(origin);
    document_set_text(origin->document, text);
    return true;
}
