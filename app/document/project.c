#include "document/project.h"

#include "document/files.h"
#include "document/objects.h"
#include "document/relocate.h"
#include "driver/schema.h"

enum {
    DRAFT_DELAY_MS = 500,
    MERGE_WITHIN_US = 3 * G_USEC_PER_SEC
};

struct _FlexureProject {
    GObject parent_instance;
    Draft *draft;
    char *path;
    Document *document;
    char *text, *saved_text; /* as last committed; as on disk */
    Case *problem_case;
    Problems *problems;

    GPtrArray *undo, *redo; /* of texts */
    char *last_tag;
    gint64 last_commit_time;

    GFileMonitor *monitor;
    int save_count;
    guint draft_timer;
};

G_DEFINE_FINAL_TYPE(FlexureProject, flexure_project, G_TYPE_OBJECT)

static void write_draft(gpointer data)
{
    FlexureProject *self = data;
    self->draft_timer = 0;
    draft_write(self->draft, self->path, flexure_project_is_modified(self) ? self->text : NULL);
}

static void announce(FlexureProject *self)
{
    replace_text(&self->text, document_text(self->document));
    g_clear_pointer(&self->problem_case, case_free);
    g_clear_pointer(&self->problems, problems_free);
    self->problems = problems_new();
    self->problem_case = case_from_document(flexure_schema(), self->document, self->path, self->problems);
    if (self->draft != NULL && self->draft_timer == 0)
        self->draft_timer = g_timeout_add_once(DRAFT_DELAY_MS, write_draft, self);
    g_signal_emit_by_name(self, "changed");
}

typedef struct {
    char *path;
    int save_count;
    Document *document;
} Rereading;

static void reread(gpointer data)
{
    Rereading *job = data;
    job->document = document_load(job->path, NULL);
}

static void compare_with_disk(gpointer owner, gpointer data)
{
    FlexureProject *self = owner;
    g_autofree Rereading *job = data;
    g_autoptr(Document) on_disk = job->document;
    g_free(job->path);
    if (self->draft == NULL || on_disk == NULL || job->save_count != self->save_count ||
        g_str_equal(document_text(on_disk), self->saved_text))
        return;

    const bool conflict =
        flexure_project_is_modified(self) && !g_str_equal(document_text(on_disk), self->text);
    replace_text(&self->saved_text, document_text(on_disk));
    if (conflict)
        g_signal_emit_by_name(self, "conflict");
    else
        flexure_project_revert(self);
    announce(self);
}

static void on_file_changed(FlexureProject *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    if (event != G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
        return;
    Rereading *job = g_new(Rereading, 1);
    *job = (Rereading){g_strdup(self->path), self->save_count, NULL};
    object_run_job(self, reread, compare_with_disk, job);
}

static void watch_file(FlexureProject *self)
{
    g_clear_object(&self->monitor);
    if (flexure_project_is_untitled(self))
        return;
    g_autoptr(GFile) file = g_file_new_for_path(self->path);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor != NULL)
        object_listen(self->monitor, "changed", G_CALLBACK(on_file_changed), self);
}

FlexureProject *flexure_project_new(const OpenedCase *opened)
{
    FlexureProject *self = g_object_new(FLEXURE_TYPE_PROJECT, NULL);
    self->draft = opened->draft;
    self->path = opened->path;
    self->document = opened->document;
    self->saved_text = opened->saved_text;
    watch_file(self);
    announce(self);
    return self;
}

void flexure_project_close(FlexureProject *self)
{
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    g_clear_object(&self->monitor);
    g_clear_pointer(&self->draft, draft_discard);
}

const char *flexure_project_path(FlexureProject *self)
{
    return self->path;
}

const char *flexure_project_scratch_folder(FlexureProject *self)
{
    return draft_folder(self->draft);
}

char *flexure_project_results_folder(FlexureProject *self)
{
    return g_strdup_printf("%.*s.results", (int)(strlen(self->path) - strlen(".flx")), self->path);
}

char *flexure_project_title(FlexureProject *self)
{
    const char *title = section_text(case_section_or_defaults(self->problem_case, "case"), "title");
    return title != NULL && *title != '\0' ? g_strdup(title) : files_stem(self->path);
}

bool flexure_project_is_untitled(FlexureProject *self)
{
    return self->draft != NULL && g_str_has_prefix(self->path, draft_folder(self->draft));
}

bool flexure_project_is_modified(FlexureProject *self)
{
    return !g_str_equal(self->text, self->saved_text);
}

const Case *flexure_project_case(FlexureProject *self)
{
    return self->problem_case;
}

const Problems *flexure_project_problems(FlexureProject *self)
{
    return self->problems;
}

Document *flexure_project_document(FlexureProject *self)
{
    return self->document;
}

void flexure_project_commit(FlexureProject *self, const char *tag)
{
    if (g_str_equal(self->text, document_text(self->document)))
        return;
    const gint64 now = g_get_monotonic_time();
    if (tag == NULL || g_strcmp0(tag, self->last_tag) != 0 || now - self->last_commit_time > MERGE_WITHIN_US)
        g_ptr_array_add(self->undo, g_strdup(self->text));
    g_ptr_array_set_size(self->redo, 0);
    replace_text(&self->last_tag, tag);
    self->last_commit_time = now;
    announce(self);
}

static void step_through_history(FlexureProject *self, GPtrArray *from, GPtrArray *to)
{
    if (from->len == 0)
        return;
    g_autofree char *text = g_ptr_array_steal_index(from, from->len - 1);
    g_ptr_array_add(to, g_strdup(self->text));
    replace_text(&self->last_tag, NULL);
    document_set_text(self->document, text);
    announce(self);
}

bool flexure_project_can_undo(FlexureProject *self)
{
    return self->undo->len > 0;
}

bool flexure_project_can_redo(FlexureProject *self)
{
    return self->redo->len > 0;
}

void flexure_project_undo(FlexureProject *self)
{
    step_through_history(self, self->undo, self->redo);
}

void flexure_project_redo(FlexureProject *self)
{
    step_through_history(self, self->redo, self->undo);
}

static void note_saved(FlexureProject *self)
{
    self->save_count++;
    replace_text(&self->saved_text, document_text(self->document));
    replace_text(&self->last_tag, NULL);
    draft_write(self->draft, self->path, NULL);
    announce(self);
}

bool flexure_project_save(FlexureProject *self, GError **error)
{
    if (flexure_project_is_untitled(self))
        return document_save(self->document, self->path, error);
    if (!flexure_project_is_modified(self) && g_file_test(self->path, G_FILE_TEST_EXISTS))
        return true;
    if (!document_save(self->document, self->path, error))
        return false;
    note_saved(self);
    return true;
}

bool flexure_project_save_as(FlexureProject *self, const char *path, GError **error)
{
    g_autofree char *from = g_path_get_dirname(self->path);
    g_autofree char *to = g_path_get_dirname(path);
    g_autoptr(Document) moved = document_copy(self->document);
    if (!document_relocate(moved, from, to, draft_folder(self->draft), error) ||
        !document_save(moved, path, error))
        return false;

    /* Older texts name their files by paths that no longer hold. */
    if (!g_str_equal(document_text(moved), self->text)) {
        g_ptr_array_set_size(self->undo, 0);
        g_ptr_array_set_size(self->redo, 0);
    }
    document_set_text(self->document, document_text(moved));
    replace_text(&self->path, path);
    watch_file(self);
    note_saved(self);
    return true;
}

void flexure_project_revert(FlexureProject *self)
{
    document_set_text(self->document, self->saved_text);
    flexure_project_commit(self, NULL);
}

static void flexure_project_finalize(GObject *object)
{
    FlexureProject *self = FLEXURE_PROJECT(object);
    flexure_project_close(self);
    case_free(self->problem_case);
    problems_free(self->problems);
    document_free(self->document);
    g_ptr_array_unref(self->undo);
    g_ptr_array_unref(self->redo);
    g_free(self->path);
    g_free(self->text);
    g_free(self->saved_text);
    g_free(self->last_tag);
    G_OBJECT_CLASS(flexure_project_parent_class)->finalize(object);
}

static void flexure_project_class_init(FlexureProjectClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_project_finalize;
    object_class_add_signal(klass, "changed");
    object_class_add_signal(klass, "conflict");
}

static void flexure_project_init(FlexureProject *self)
{
    self->undo = g_ptr_array_new_with_free_func(g_free);
    self->redo = g_ptr_array_new_with_free_func(g_free);
}
