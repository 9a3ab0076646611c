#include "document/draft.h"

#include "document/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/file.h>

struct Draft {
    char *folder;
    char *record; /* the case's path, a zero byte, and the text */
    int lock;
};

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "flexure", "drafts", NULL);
}

static Draft *claim(const char *folder)
{
    const int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return NULL;
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(lock);
        return NULL;
    }
    Draft *draft = g_new(Draft, 1);
    *draft = (Draft){g_strdup(folder), g_build_filename(folder, "unsaved", NULL), lock};
    return draft;
}

Draft *draft_new(GError **error)
{
    g_autofree char *parent = drafts_folder();
    g_autofree char *folder = g_build_filename(parent, "XXXXXX", NULL);
    Draft *draft =
        g_mkdir_with_parents(parent, 0700) == 0 && g_mkdtemp(folder) != NULL ? claim(folder) : NULL;
    if (draft == NULL)
        g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(errno), _("Cannot make a folder in %s: %s"),
                    parent, g_strerror(errno));
    return draft;
}

GPtrArray *drafts_claim_abandoned(void)
{
    GPtrArray *drafts = g_ptr_array_new();
    g_autofree char *parent = drafts_folder();
    g_auto(GStrv) folders = files_list(parent);
    for (char **folder = folders; *folder != NULL; folder++) {
        Draft *draft = claim(*folder);
        if (draft != NULL && g_file_test(draft->record, G_FILE_TEST_EXISTS))
            g_ptr_array_add(drafts, draft);
        else if (draft != NULL)
            draft_discard(draft);
    }
    return drafts;
}

void draft_release(Draft *draft)
{
    close(draft->lock);
    g_free(draft->folder);
    g_free(draft->record);
    g_free(draft);
}

void draft_discard(Draft *draft)
{
    files_remove(draft->folder);
    draft_release(draft);
}

const char *draft_folder(const Draft *draft)
{
    return draft->folder;
}

void draft_write(const Draft *draft, const char *case_path, const char *text)
{
    if (text == NULL) {
        (void)g_remove(draft->record);
        return;
    }
    g_autoptr(GString) record = g_string_new(case_path);
    g_string_append_c(record, '\0');
    g_string_append(record, text);
    g_autoptr(GError) error = NULL;
    if (!g_file_set_contents(draft->record, record->str, (gssize)record->len, &error))
        g_warning("%s", error->message);
}

bool draft_read(const Draft *draft, char **case_path, char **text)
{
    g_autofree char *record = NULL;
    gsize length = 0;
    if (!g_file_get_contents(draft->record, &record, &length, NULL) || strlen(record) >= length)
        return false;
    *case_path = g_strdup(record);
    *text = g_utf8_make_valid(record + strlen(record) + 1, -1);
    return true;
}
