#include "output/folder.h"

#include "base/error.h"
#include "base/text.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/file.h>

/* Its presence says that the results here are Flexure's; it also carries the lock. */
#define MARKER ".flexure-results"

static const char *const whole_run_files[] = {FOLDER_SERIES, FOLDER_HISTORY, FOLDER_SUMMARY,
                                              FOLDER_CHECKPOINT};
static const char *const step_folders[] = {"fields", "lines"};

bool folder_write_failed(const char *path, GError **error)
{
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_FAILED, _("cannot write %s: %s"), path,
                g_strerror(errno));
    return false;
}

static bool exists(const char *folder, const char *name, GStatBuf *status)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    return g_lstat(path, status) == 0;
}

bool folder_is_claimed(const char *folder)
{
    return exists(folder, MARKER, &(GStatBuf){0});
}

/* The name of something in the way, or NULL. A link could lead the results out of the folder. */
static const char *foreign_file(const char *folder)
{
    GStatBuf status;
    const bool ours = exists(folder, MARKER, &status);

    for (gsize i = 0; i < G_N_ELEMENTS(whole_run_files); i++)
        if (exists(folder, whole_run_files[i], &status) && !(ours && S_ISREG(status.st_mode)))
            return whole_run_files[i];
    for (gsize i = 0; i < G_N_ELEMENTS(step_folders); i++)
        if (exists(folder, step_folders[i], &status) && !(ours && S_ISDIR(status.st_mode)))
            return step_folders[i];
    return NULL;
}

int folder_claim(const char *folder, GError **error)
{
    g_autofree char *marker = g_build_filename(folder, MARKER, NULL);
    const char *foreign = foreign_file(folder);

    if (foreign) {
        text_refuse(error,
                    _("%s holds \"%s\", which Flexure did not write; move it, or choose another folder with "
                      "--output"),
                    folder, foreign);
        return -1;
    }

    const int lock = g_mkdir_with_parents(folder, 0777) == 0
                         ? open(marker, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666)
                         : -1;
    if (lock < 0) {
        text_refuse(error, _("cannot write results in %s: %s; choose another folder with --output"), folder,
                    g_strerror(errno));
        return -1;
    }
    /* Some cluster file systems have no locks; they give another error, and the run goes on. */
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(lock);
        text_refuse(error,
                    _("another run is writing to %s; wait for it, or choose another folder with --output"),
                    folder);
        return -1;
    }
    return lock;
}

static void remove_steps(const char *folder, int step)
{
    /* What a killed run was writing has a further ending. */
    g_autoptr(GRegex) ours =
        g_regex_new("^(?|step-(\\d{6,})(?:-\\d+\\.vtu|\\.pvtu)(?:\\.\\w+)?|.+-(\\d{6,})\\.csv(?:\\.part)?)$",
                    G_REGEX_RAW, 0, NULL);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);

    for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
        g_autoptr(GMatchInfo) match = NULL;

        if (!g_regex_match(ours, name, 0, &match))
            continue;

        g_autofree char *number = g_match_info_fetch(match, 1);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_ascii_strtoll(number, NULL, 10) > step)
            g_unlink(path);
    }
}

void folder_remove_after(const char *folder, int step)
{
    for (gsize i = 0; step == 0 && i < G_N_ELEMENTS(whole_run_files); i++) {
        g_autofree char *path = g_build_filename(folder, whole_run_files[i], NULL);

        g_unlink(path);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(step_folders); i++) {
        g_autofree char *path = g_build_filename(folder, step_folders[i], NULL);

        remove_steps(path, step);
    }
}

FILE *atomic_file_begin(const char *path, GError **error)
{
    g_autofree char *partial = g_strconcat(path, ".part", NULL);

    g_unlink(partial);

    FILE *stream = fopen(partial, "wbxe");
    if (!stream)
        folder_write_failed(path, error);
    return stream;
}

bool atomic_file_finish(FILE *stream, const char *path, GError **error)
{
    g_autofree char *partial = g_strconcat(path, ".part", NULL);
    const bool written = !ferror(stream);

    if (fclose(stream) == 0 && written && g_rename(partial, path) == 0)
        return true;
    folder_write_failed(path, error);
    g_unlink(partial);
    return false;
}

bool atomic_file_write(const char *folder, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    FILE *stream = atomic_file_begin(path, error);

    if (!stream)
        return false;
    (void)fputs(text, stream);
    return atomic_file_finish(stream, path, error);
}
