#include "client/study_process.h"

#include "base/json_read.h"
#include "client/engine.h"
#include "document/objects.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _FlexureStudyProcess {
    GObject parent_instance;
    GSubprocess *process;
    GDataInputStream *events;
    char *text;
    double fraction;
    bool stopping, succeeded;
};

G_DEFINE_FINAL_TYPE(FlexureStudyProcess, flexure_study_process, G_TYPE_OBJECT)

static void finish(FlexureStudyProcess *self, const char *text)
{
    replace_text(&self->text, text);
    g_clear_object(&self->process);
    g_clear_object(&self->events);
    g_signal_emit_by_name(self, "changed");
    g_signal_emit_by_name(self, "finished");
}

static void on_ended(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(FlexureStudyProcess) self = data;
    g_autofree char *errors = NULL;
    g_subprocess_communicate_utf8_finish(self->process, result, NULL, &errors, NULL);
    self->succeeded = g_subprocess_get_successful(self->process);
    g_autofree char *reason = self->succeeded || self->stopping
                                  ? g_strdup("")
                                  : engine_explain_failure(self->process, errors != NULL ? errors : "");
    finish(self, g_str_has_prefix(reason, "flexure study: ") ? reason + strlen("flexure study: ") : reason);
}

/* The engine writes to standard error only as it ends, so that is read last. */
static void on_line(GObject *source, GAsyncResult *result, gpointer data)
{
    FlexureStudyProcess *self = data;
    g_autofree char *line = g_data_input_stream_read_line_finish(self->events, result, NULL, NULL);
    if (line == NULL) {
        g_subprocess_communicate_utf8_async(self->process, NULL, NULL, on_ended, self);
        return;
    }
    g_autoptr(JsonNode) root = json_from_string(line, NULL);
    JsonObject *event = root != NULL && JSON_NODE_HOLDS_OBJECT(root) ? json_node_get_object(root) : NULL;
    if (g_str_has_prefix(json_string(event, "event"), "run-"))
        self->fraction = (json_number(event, "done") + 0.5) / (json_number(event, "runs") + 0.5);
    if (g_str_equal(json_string(event, "event"), "run-started") && !self->stopping) {
        g_free(self->text);
        self->text = g_strdup_printf(_("Solving: %s"), json_string(event, "label"));
    }
    g_signal_emit_by_name(self, "changed");
    g_data_input_stream_read_line_async(self->events, G_PRIORITY_DEFAULT, NULL, on_line, self);
}

void flexure_study_process_start(FlexureStudyProcess *self, const char *const *arguments)
{
    g_autoptr(GError) error = NULL;
    g_return_if_fail(self->process == NULL);
    self->stopping = self->succeeded = false;
    self->fraction = 0;
    self->process = engine_start(arguments, &error);
    if (self->process == NULL) {
        finish(self, error->message);
        return;
    }
    replace_text(&self->text, _("Starting"));
    self->events = g_data_input_stream_new(g_subprocess_get_stdout_pipe(self->process));
    g_data_input_stream_read_line_async(self->events, G_PRIORITY_DEFAULT, NULL, on_line, g_object_ref(self));
    g_signal_emit_by_name(self, "changed");
}

void flexure_study_process_stop(FlexureStudyProcess *self)
{
    if (self->process == NULL)
        return;
    self->stopping = true;
    replace_text(&self->text, _("Stopping"));
    engine_stop(self->process);
    g_signal_emit_by_name(self, "changed");
}

bool flexure_study_process_is_active(FlexureStudyProcess *self)
{
    return self->process != NULL;
}

bool flexure_study_process_succeeded(FlexureStudyProcess *self)
{
    return self->succeeded;
}

double flexure_study_process_fraction(FlexureStudyProcess *self)
{
    return isfinite(self->fraction) ? self->fraction : 0;
}

const char *flexure_study_process_text(FlexureStudyProcess *self)
{
    return self->text != NULL ? self->text : "";
}

FlexureStudyProcess *flexure_study_process_new(void)
{
    return g_object_new(FLEXURE_TYPE_STUDY_PROCESS, NULL);
}

static void flexure_study_process_finalize(GObject *object)
{
    g_free(FLEXURE_STUDY_PROCESS(object)->text);
    G_OBJECT_CLASS(flexure_study_process_parent_class)->finalize(object);
}

static void flexure_study_process_class_init(FlexureStudyProcessClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_study_process_finalize;
    object_class_add_signal(klass, "changed");
    object_class_add_signal(klass, "finished");
}

static void flexure_study_process_init(FlexureStudyProcess *self)
{
}
