#include "output/run_status.h"

#include "base/json_text.h"
#include "base/parallel.h"
#include "output/events.h"
#include "output/folder.h"

#include <fcntl.h>
#include <unistd.h>

/* Of one length, so that each can be written over another. */
static const char running[] = "\"running\"    ";
static const char failed[] = "\"failed\"     ";
static const char interrupted[] = "\"interrupted\"";

/* A later summary is a new file under the same name, which a write to this one cannot harm. */
static int watched = -1;
static off_t status_offset;

char *run_status_summary_text(JsonObject *summary)
{
    g_autofree char *plain = json_text(summary, TRUE);
    GString *text = g_string_new(plain);

    if (g_str_equal(json_object_get_string_member(summary, "status"), "running"))
        g_string_replace(text, "\"running\"", running, 1);
    return g_string_free(text, FALSE);
}

/* Safe in a signal handler. */
static void overwrite_status(int status)
{
    const char *text = status == FLEXURE_ERROR_INTERRUPTED ? interrupted : failed;
    const int saved = errno;

    if (pwrite(watched, text, sizeof running - 1, status_offset) < 0)
        errno = saved; /* nothing more can be done */
}

void run_status_watch(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, FOLDER_SUMMARY, NULL);
    char head[256] = {0}; /* the status is the third member */

    watched = open(path, O_RDWR | O_CLOEXEC | O_NOFOLLOW);

    const char *found =
        watched >= 0 && read(watched, head, sizeof head - 1) > 0 ? strstr(head, running) : NULL;
    if (!found) {
        run_status_release();
        return;
    }
    status_offset = found - head;
    parallel_before_death(overwrite_status);
}

void run_status_release(void)
{
    parallel_before_death(NULL);
    if (watched >= 0)
        close(watched);
    watched = -1;
}

void run_status_fail(void)
{
    overwrite_status(FLEXURE_ERROR_FAILED);
}

static void conclude_summary(const char *folder, const GError *outcome)
{
    g_autofree char *path = g_build_filename(folder, FOLDER_SUMMARY, NULL);
    g_autofree char *before = NULL;
    g_autoptr(JsonNode) root = g_file_get_contents(path, &before, NULL, NULL) ? json_parse(before) : NULL;
    JsonObject *summary = root && JSON_NODE_HOLDS_OBJECT(root) ? json_node_get_object(root) : NULL;

    /* A run that ended in order is solved, or says why not. */
    if (!summary || json_object_has_member(summary, "message") ||
        g_strcmp0(json_object_get_string_member_with_default(summary, "status", ""), "solved") == 0)
        return;
    json_set_text(summary, "status", status_name(outcome));
    json_set_text(summary, "message", outcome->message);

    g_autofree char *after = json_text(summary, TRUE);
    if (!atomic_file_write(folder, FOLDER_SUMMARY, after, NULL)) {
        run_status_watch(folder);
        run_status_fail();
        run_status_release();
    }
}

void run_status_conclude(const char *folder, const GError *outcome)
{
    /* Rank 0 holds the folder until it has died, which may be just after mpiexec. */
    const int tries = 40;
    const gulong pause = G_USEC_PER_SEC / 20;

    for (int i = 0; i < tries && folder_is_claimed(folder); i++, g_usleep(pause)) {
        const int lock = folder_claim(folder, NULL);

        if (lock >= 0) {
            conclude_summary(folder, outcome);
            close(lock);
            return;
        }
    }
}
