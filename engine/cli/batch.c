#include "cli/batch.h"

#include "base/parallel.h"
#include "base/text.h"
#include "case/fingerprint.h"
#include "driver/schema.h"

#include <gio/gio.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <sys/prctl.h>

typedef struct {
    const RunBatch *batch;
    GPtrArray *processes; /* that are running */
    int count, done;
    bool needs_all, interrupted;
    const Job *failed; /* the first */
} Pool;

typedef struct {
    Pool *pool;
    Job *job;
} Ticket;

Job *job_new(char *label, char *folder)
{
    Job *job = g_new(Job, 1);

    *job = (Job){label, folder, g_ptr_array_new_with_free_func(g_free)};
    return job;
}

void job_free(Job *job)
{
    g_free(job->label);
    g_free(job->folder);
    g_ptr_array_unref(job->overrides);
    g_clear_error(&job->error);
    g_clear_pointer(&job->outcome, outcome_free);
    g_free(job);
}

void job_set(Job *job, const char *key, const char *value)
{
    g_ptr_array_add(job->overrides, g_strconcat(key, "=", value, NULL));
}

void job_set_number(Job *job, const char *key, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    job_set(job, key, g_ascii_formatd(digits, sizeof digits, "%.15g", value));
}

static GStrv all_overrides(const RunBatch *batch, const Job *job)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    if (batch->overrides)
        g_strv_builder_addv(builder, (const char **)batch->overrides);
    for (guint i = 0; i < job->overrides->len; i++)
        g_strv_builder_add(builder, job->overrides->pdata[i]);
    return g_strv_builder_end(builder);
}

Case *batch_case(const RunBatch *batch, const Job *job, GError **error)
{
    g_auto(GStrv) overrides = all_overrides(batch, job);
    g_autoptr(Problems) problems = problems_new();
    Case *problem = case_load(flexure_schema(), batch->path, (const char *const *)overrides, problems);

    problems_pass(problems, error);
    return problem;
}

static void announce(const Pool *pool, const Job *job, const char *name)
{
    const char *status = job->outcome || job->error ? status_name(job->error) : "running";
    JsonObject *event = event_new(name);

    json_set_text(event, "label", job->label);
    json_set_text(event, "status", status);
    json_object_set_int_member(event, "done", pool->done);
    json_object_set_int_member(event, "runs", pool->count);
    events_send(pool->batch->events, event);
    if (pool->batch->events->json)
        return;
    if (job->outcome)
        printf(_("%s: solved on %.0f cells\n"), job->label, json_number(job->outcome->summary, "cells"));
    else if (job->error && job->error->code != FLEXURE_ERROR_INTERRUPTED)
        printf(_("%s: failed\n"), job->label);
    (void)fflush(stdout);
}

static void stop_all(const Pool *pool)
{
    for (guint i = 0; i < pool->processes->len; i++)
        g_subprocess_send_signal(pool->processes->pdata[i], SIGTERM);
}

static void finish(Pool *pool, Job *job)
{
    pool->done++;
    announce(pool, job, "run-ended");
    if (!job->error || pool->failed)
        return;
    pool->failed = job;
    if (pool->needs_all && !pool->interrupted)
        stop_all(pool);
}

/* The engine's last words, less its warnings, which summary.json has. */
static char *failure_text(GSubprocess *process, GBytes *complaints)
{
    gsize size = 0;
    const char *bytes = complaints ? g_bytes_get_data(complaints, &size) : NULL;
    g_autofree char *text = g_strstrip(g_utf8_make_valid(bytes ? bytes : "", (gssize)size));

    if (g_subprocess_get_if_signaled(process) || !*text)
        return g_strdup(_("the run was killed, perhaps for want of memory"));
    return g_steal_pointer(&text);
}

static void on_ended(GObject *source, GAsyncResult *result, gpointer data)
{
    GSubprocess *process = G_SUBPROCESS(source);
    g_autofree Ticket *ticket = data;
    g_autoptr(GBytes) complaints = NULL;
    Job *job = ticket->job;

    g_subprocess_communicate_finish(process, result, NULL, &complaints, NULL);

    const int status =
        g_subprocess_get_if_exited(process) ? g_subprocess_get_exit_status(process) : FLEXURE_ERROR_FAILED;
    if (status == 0) {
        job->outcome = outcome_load(job->folder);
    } else {
        g_autofree char *text = failure_text(process, complaints);

        g_set_error_literal(&job->error, FLEXURE_ERROR, status, text);
    }
    g_ptr_array_remove(ticket->pool->processes, process);
    finish(ticket->pool, job);
}

static void prepare_child(gpointer unused G_GNUC_UNUSED)
{
    setpgid(0, 0); /* a second signal, from the terminal, would cost it its checkpoint */
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *spawn(const RunBatch *batch, const Job *job, bool carry_on, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) overrides = all_overrides(batch, job);
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *ranks = g_strdup_printf("%d", batch->ranks);

    /* With events, warnings stay off standard error. */
    g_strv_builder_add_many(builder, program ? program : "flexure", "run", batch->path, "--events", "--ranks",
                            ranks, "--output", job->folder, carry_on ? "--resume" : NULL, NULL);
    for (GStrv override = overrides; *override; override++)
        g_strv_builder_add_many(builder, "--set", *override, NULL);

    g_auto(GStrv) command = g_strv_builder_end(builder);
    g_subprocess_launcher_set_child_setup(launcher, prepare_child, NULL, NULL);
    return g_subprocess_launcher_spawnv(launcher, (const char *const *)command, error);
}

static void start(Pool *pool, Job *job)
{
    g_autoptr(Case) problem = batch_case(pool->batch, job, &job->error);
    g_autoptr(Outcome) earlier = problem && pool->batch->resume ? outcome_load(job->folder) : NULL;
    g_autofree char *fingerprint = earlier ? case_fingerprint(problem) : NULL;
    g_autofree char *checkpoint = g_build_filename(job->folder, "checkpoint.bin", NULL);
    const bool same = earlier && outcome_belongs_to(earlier, fingerprint);
    GSubprocess *process = NULL;

    if (same && outcome_is_solved(earlier))
        job->outcome = g_steal_pointer(&earlier);
    else if (g_file_test(job->folder, G_FILE_TEST_IS_SYMLINK) && problem)
        text_refuse(&job->error, _("%s is a link; remove it"), job->folder);
    else if (problem)
        process = spawn(pool->batch, job, same && g_file_test(checkpoint, G_FILE_TEST_EXISTS), &job->error);
    if (!process) {
        finish(pool, job);
        return;
    }
    g_ptr_array_add(pool->processes, process);
    announce(pool, job, "run-started");
    g_subprocess_communicate_async(process, NULL, NULL, on_ended,
                                   g_memdup2(&(Ticket){pool, job}, sizeof(Ticket)));
}

static gboolean on_signal(gpointer data)
{
    Pool *pool = data;

    pool->interrupted = true;
    stop_all(pool);
    return G_SOURCE_CONTINUE;
}

static void exit_at_once(int number G_GNUC_UNUSED)
{
    _Exit(FLEXURE_ERROR_INTERRUPTED);
}

static void exit_on_signals(void)
{
    (void)signal(SIGINT, exit_at_once);
    (void)signal(SIGTERM, exit_at_once);
}

bool batch_prepare(const char *command, GError **error)
{
    exit_on_signals();
    return !parallel_is_launched() ||
           text_refuse(error, _("flexure %s starts its own runs: leave out mpiexec, and give --ranks"),
                       command);
}

bool batch_run(const RunBatch *batch, Job **jobs, int count, bool needs_all, GError **error)
{
    g_autoptr(GPtrArray) processes = g_ptr_array_new_with_free_func(g_object_unref);
    Pool pool = {batch, processes, count, .needs_all = needs_all};
    const guint watches[] = {g_unix_signal_add(SIGINT, on_signal, &pool),
                             g_unix_signal_add(SIGTERM, on_signal, &pool)};

    for (int next = 0;;) {
        const bool more = next < count && !pool.interrupted && !(needs_all && pool.failed);

        if (more && (int)processes->len < batch->jobs)
            start(&pool, jobs[next++]);
        else if (processes->len > 0)
            g_main_context_iteration(NULL, TRUE);
        else
            break;
    }
    g_source_remove(watches[0]);
    g_source_remove(watches[1]);
    exit_on_signals();
    if (pool.interrupted)
        g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_INTERRUPTED, _("interrupted"));
    else if (needs_all && pool.failed)
        g_set_error(error, FLEXURE_ERROR, exit_status(pool.failed->error), "%s: %s", pool.failed->label,
                    pool.failed->error->message);
    else
        return true;
    return false;
}
