#include "document/objects.h"

typedef struct {
    void (*work)(gpointer job);
    void (*done)(gpointer owner, gpointer job);
    gpointer owner, job;
} StudyProcess;

void object_class_add_signal(gpointer object_class, const char *name)
{
    g_signal_new(name, G_TYPE_FROM_CLASS(object_class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

void object_listen(gpointer source, const char *signal, GCallback handler, gpointer listener)
{
    g_signal_connect_object(source, signal, handler, listener, G_CONNECT_SWAPPED);
}

static void work_on_errand(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const StudyProcess *study_process = data;
    study_process->work(study_process->job);
    g_task_return_boolean(task, TRUE);
}

static void finish_errand(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree StudyProcess *study_process = data;
    study_process->done(study_process->owner, study_process->job);
    g_object_unref(study_process->owner);
    g_application_release(g_application_get_default());
}

/* The task does not hold the owner, because a worker thread may be the last to let go of a task. */
void object_run_job(gpointer owner, void (*work)(gpointer job), void (*done)(gpointer owner, gpointer job),
                    gpointer job)
{
    StudyProcess *study_process = g_new(StudyProcess, 1);
    *study_process = (StudyProcess){work, done, g_object_ref(owner), job};
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish_errand, study_process);
    g_task_set_task_data(task, study_process, NULL);
    /* At exit, VTK would take its globals from under a worker. */
    g_application_hold(g_application_get_default());
    g_task_run_in_thread(task, work_on_errand);
}

void replace_text(char **text, const char *value)
{
    char *copy = g_strdup(value);
    g_free(*text);
    *text = copy;
}
