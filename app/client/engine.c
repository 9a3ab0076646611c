#include "client/engine.h"

#include "document/files.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <sys/prctl.h>

enum {
    PATIENCE_SECONDS = 120
};

static void follow_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *launch(const char *const *arguments, bool standing_by, GError **error)
{
    g_autofree char *engine = files_engine();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, engine);
    g_strv_builder_addv(builder, (const char **)arguments);
    if (standing_by)
        g_strv_builder_add(builder, "--stand-by");
    g_auto(GStrv) command = g_strv_builder_end(builder);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE |
                                  (standing_by ? G_SUBPROCESS_FLAGS_STDIN_PIPE : 0));
    g_subprocess_launcher_set_child_setup(launcher, follow_parent, NULL, NULL);
    return g_subprocess_launcher_spawnv(launcher, (const char *const *)command, error);
}

GSubprocess *engine_start(const char *const *arguments, GError **error)
{
    return launch(arguments, false, error);
}

GSubprocess *engine_stand_by(const char *const *arguments)
{
    return launch(arguments, true, NULL);
}

bool engine_release(GSubprocess *process)
{
    GOutputStream *input = g_subprocess_get_stdin_pipe(process);
    return g_subprocess_get_identifier(process) != NULL &&
           g_output_stream_write(input, "\n", 1, NULL, NULL) == 1 && g_output_stream_close(input, NULL, NULL);
}

void engine_dismiss(GSubprocess *process)
{
    g_subprocess_force_exit(process);
    g_object_unref(process);
}

static gboolean kill_process(gpointer process)
{
    g_subprocess_force_exit(process);
    return G_SOURCE_REMOVE;
}

void engine_stop(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGTERM);
    g_timeout_add_seconds_full(G_PRIORITY_DEFAULT, PATIENCE_SECONDS, kill_process, g_object_ref(process),
                               g_object_unref);
}

char *engine_explain_failure(GSubprocess *process, const char *errors)
{
    if (g_subprocess_get_if_signaled(process)) {
        const int number = g_subprocess_get_term_sig(process);
        return number == SIGKILL
                   ? g_strdup(_("The engine was killed. If memory ran out, a coarser mesh will help."))
                   : g_strdup_printf(_("The engine ended unexpectedly: %s."), g_strsignal(number));
    }
    g_autofree char *text = g_strstrip(g_utf8_make_valid(errors, -1));
    if (*text != '\0')
        return g_steal_pointer(&text);
    return g_strdup_printf(_("The engine ended with status %d and gave no reason."),
                           g_subprocess_get_exit_status(process));
}

static char *fetch(const GMatchInfo *match, int group)
{
    g_autofree char *text = g_match_info_fetch(match, group);
    return text != NULL && *text != '\0' ? g_steal_pointer(&text) : NULL;
}

EngineDiagnostic engine_diagnostic_parse(const char *text)
{
    g_autoptr(GRegex) file =
        g_regex_new("^.*?\\.flx(:\\d+)?: ", G_REGEX_MULTILINE | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) place =
        g_regex_new("^\\[([^] ]+) ?([^]]*)\\](?: ([\\w-]+):)?", G_REGEX_MULTILINE, 0, NULL);
    EngineDiagnostic diagnostic = {.message = g_regex_replace_literal(file, text, -1, 0, "", 0, NULL)};
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(place, diagnostic.message, 0, &match)) {
        diagnostic.kind = fetch(match, 1);
        diagnostic.name = fetch(match, 2);
        diagnostic.key = fetch(match, 3);
    }
    return diagnostic;
}

void engine_diagnostic_clear(EngineDiagnostic *diagnostic)
{
    g_free(diagnostic->kind);
    g_free(diagnostic->name);
    g_free(diagnostic->key);
    g_free(diagnostic->message);
    *diagnostic = (EngineDiagnostic){0};
}
