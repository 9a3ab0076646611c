#include "window.h"

#include "pages/start_page.h"
#include "widgets/common.h"
#include "workbench.h"

enum {
    SCREEN_MARGIN = 80
};

struct _FlexureWindow {
    AdwApplicationWindow parent_instance;
    AdwToastOverlay *toasts;
    AdwToast *toast;
    Session *session;
    FlexureLessonRunner *lesson_runner;
    bool opening, close_when_saved, close_agreed, in_conflict;
};

G_DEFINE_FINAL_TYPE(FlexureWindow, flexure_window, ADW_TYPE_APPLICATION_WINDOW)

typedef struct {
    char *path;
    bool copy, run;
    Draft *draft; /* to restore, in place of a path */
    OpenedCase opened;
    GError *error;
} Opening;

static void ask(FlexureWindow *self, const char *heading, const char *body, const char *const *responses,
                GCallback handler)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), heading, body));
    adw_message_dialog_set_close_response(dialog, responses[0]);
    adw_message_dialog_set_default_response(dialog, responses[0]);
    for (; *responses != NULL; responses += 2)
        adw_message_dialog_add_response(dialog, responses[0], responses[1]);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    object_listen(dialog, "response", handler, self);
    widget_name_controls(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_conflict_response(FlexureWindow *self, const char *response)
{
    self->in_conflict = false;
    if (g_str_equal(response, "discard"))
        flexure_project_revert(self->session->project);
}

static void on_conflict(FlexureWindow *self)
{
    if (self->in_conflict)
        return;
    self->in_conflict = true;
    ask(self, _("The File Has Changed on Disk"),
        _("Another program changed this case while you had unsaved edits."),
        (const char *const[]){"keep", _("_Keep My Edits"), "discard", _("_Reload"), NULL},
        G_CALLBACK(on_conflict_response));
}

static void close_now(gpointer window)
{
    gtk_window_close(window);
    g_object_unref(window);
}

/* A message dialog of libadwaita 1.2 still uses its parent after it has reported the answer. */
static void close_soon(FlexureWindow *self)
{
    self->close_agreed = true;
    g_idle_add_once(close_now, g_object_ref(self));
}

static void finish_saving(FlexureWindow *self, const GError *error)
{
    if (error != NULL) {
        widget_show_error(self, _("The Case Was Not Saved"), error->message);
        return;
    }
    start_page_remember(flexure_project_path(self->session->project));
    if (self->close_when_saved)
        close_soon(self);
}

static void save_to(gpointer widget, const char *chosen)
{
    FlexureWindow *self = widget;
    g_autofree char *path = g_strconcat(chosen, path_is_case_file(chosen) ? "" : ".flx", NULL);
    g_autoptr(GError) error = NULL;

    /* The dialog has asked about replacing only the name that was typed. */
    if (!path_is_case_file(chosen) && g_file_test(path, G_FILE_TEST_EXISTS))
        g_set_error(&error, G_FILE_ERROR, G_FILE_ERROR_EXIST,
                    _("%s exists. To replace it, give its name in full."), path);
    else
        session_save_as(self->session, path, &error);
    finish_saving(self, error);
}

static void save(FlexureWindow *self, bool under_new_name, bool then_close)
{
    self->close_when_saved = then_close;
    if (under_new_name || flexure_project_is_untitled(self->session->project)) {
        g_autofree char *name = g_filename_display_basename(flexure_project_path(self->session->project));
        widget_choose_file(self, &(FileRequest){_("Save Case"), name}, save_to);
        return;
    }
    g_autoptr(GError) error = NULL;
    flexure_project_save(self->session->project, &error);
    finish_saving(self, error);
}

static void activate_save(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    save(self, g_str_equal(g_action_get_name(G_ACTION(action)), "save-as"), false);
}

static void read_case(gpointer data)
{
    Opening *opening = data;
    if (opening->draft != NULL)
        opened_case_restore(&opening->opened, opening->draft, &opening->error);
    else
        (opening->copy ? opened_case_copy : opened_case_load)(&opening->opened, opening->path,
                                                              &opening->error);
}

static void show_case(gpointer owner, gpointer data)
{
    static const GActionEntry entries[] = {{"save", activate_save}, {"save-as", activate_save}};
    FlexureWindow *self = owner;
    g_autofree Opening *opening = data;
    g_autoptr(GError) error = opening->error;
    g_free(opening->path);
    self->opening = false;
    if (error == NULL) {
        self->session = session_new(&opening->opened);
        self->lesson_runner = flexure_lesson_runner_new(self->session);
    }
    if (self->close_agreed) {
        gtk_window_close(GTK_WINDOW(self));
    } else if (error != NULL) {
        adw_toast_overlay_set_child(self->toasts, flexure_start_page_new());
        widget_show_error(self, _("The File Cannot Be Opened"), error->message);
    } else {
        g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
        adw_toast_overlay_set_child(
            self->toasts, flexure_workbench_new(self->session, self->lesson_runner, G_ACTION_MAP(self)));
        object_listen(self->session->project, "conflict", G_CALLBACK(on_conflict), self);
        if (!flexure_project_is_untitled(self->session->project))
            start_page_remember(flexure_project_path(self->session->project));
        if (opening->run)
            g_action_group_activate_action(G_ACTION_GROUP(self), "run", NULL);
    }
}

static FlexureWindow *window_new(GtkApplication *application)
{
    FlexureWindow *self = g_object_new(FLEXURE_TYPE_WINDOW, "application", application, NULL);
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle screen = {0, 0, G_MAXINT, G_MAXINT};
    int width = 0;
    int height = 0;
    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), MIN(width, screen.width), MIN(height, screen.height));
    if (screen.width < width + SCREEN_MARGIN || screen.height < height + SCREEN_MARGIN)
        gtk_window_maximize(GTK_WINDOW(self));
    return self;
}

/* The window that has the file open, or NULL. */
static FlexureWindow *window_with(GtkApplication *application, const char *path)
{
    for (const GList *item = gtk_application_get_windows(application); item != NULL; item = item->next) {
        FlexureWindow *window = FLEXURE_IS_WINDOW(item->data) ? item->data : NULL;
        if (window != NULL && window->session != NULL &&
            g_strcmp0(flexure_project_path(window->session->project), path) == 0)
            return window;
    }
    return NULL;
}

/* In the offered window if that is empty, otherwise in a new one. */
static FlexureWindow *open_in(GtkApplication *application, FlexureWindow *offered, Opening opening)
{
    FlexureWindow *self = window_with(application, opening.path);
    if (self != NULL) {
        if (opening.run)
            g_action_group_activate_action(G_ACTION_GROUP(self), "run", NULL);
    } else {
        self = offered != NULL && offered->session == NULL && !offered->opening ? offered
                                                                                : window_new(application);
        self->opening = true;
        opening.path = g_strdup(opening.path);
        object_run_job(self, read_case, show_case, g_memdup2(&opening, sizeof opening));
    }
    gtk_window_present(GTK_WINDOW(self));
    return self;
}

static void open_from(FlexureWindow *self, Opening opening)
{
    open_in(gtk_window_get_application(GTK_WINDOW(self)), self, opening);
}

FlexureWindow *flexure_window_open(GtkApplication *application, const char *path, bool run)
{
    if (path != NULL)
        return open_in(application, NULL, (Opening){(char *)path, .run = run});
    FlexureWindow *self = window_new(application);
    adw_toast_overlay_set_child(self->toasts, flexure_start_page_new());
    gtk_window_present(GTK_WINDOW(self));
    return self;
}

void flexure_window_restore(FlexureWindow *self, Draft *draft)
{
    /* The restored text takes the place of the file's, in a window that has only just opened it. */
    g_autofree char *path = NULL;
    g_autofree char *text = NULL;
    FlexureWindow *holder = draft_read(draft, &path, &text)
                                ? window_with(gtk_window_get_application(GTK_WINDOW(self)), path)
                                : NULL;
    if (holder == NULL) {
        open_from(self, (Opening){.draft = draft});
        return;
    }
    document_set_text(flexure_project_document(holder->session->project), text);
    flexure_project_commit(holder->session->project, NULL);
    draft_discard(draft);
}

static void open_path(gpointer self, const char *path)
{
    open_from(self, (Opening){(char *)path});
}

static void activate_open(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    widget_choose_file(
        self, &(FileRequest){_("Open Case"), NULL, _("Flexure Cases"), (const char *const[]){"flx", NULL}},
        open_path);
}

static void activate_import(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    static const char *const suffixes[] = {"step", "stp", "iges", "igs", "brep", "stl",
                                           "geo",  "msh", "inp",  "vtu", NULL};
    widget_choose_file(self, &(FileRequest){_("New from Geometry"), NULL, _("Geometry and Meshes"), suffixes},
                       open_path);
}

static void activate_open_path(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    open_from(self, (Opening){(char *)g_variant_get_bytestring(parameter),
                              .copy = g_str_equal(g_action_get_name(G_ACTION(action)), "open-copy")});
}

static void activate_toast(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    FlexureWindow *self = data;
    g_autofree char *markup = g_markup_escape_text(g_variant_get_string(parameter, NULL), -1);
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static gboolean on_drop(FlexureWindow *self, const GValue *value)
{
    for (const GSList *file = g_value_get_boxed(value); file != NULL; file = file->next)
        if (g_file_peek_path(file->data) != NULL)
            open_path(self, g_file_peek_path(file->data));
    return TRUE;
}

static void on_close_response(FlexureWindow *self, const char *response)
{
    if (g_str_equal(response, "discard"))
        close_soon(self);
    else if (g_str_equal(response, "save"))
        save(self, false, true);
}

static gboolean on_close_request(FlexureWindow *self)
{
    if (self->opening) {
        self->close_agreed = true;
        return TRUE;
    }
    if (self->session == NULL)
        return FALSE;
    const bool running = flexure_run_state(self->session->run) == RUN_ACTIVE;
    if (!self->close_agreed && flexure_project_is_modified(self->session->project)) {
        ask(self, _("Save Changes?"),
            running ? _("Unsaved changes will be lost, and the run will stop.")
                    : _("Unsaved changes will be lost."),
            (const char *const[]){"cancel", _("_Cancel"), "discard", _("_Discard"), "save", _("_Save"), NULL},
            G_CALLBACK(on_close_response));
        return TRUE;
    }
    if (!self->close_agreed && running) {
        ask(self, _("Stop the Run?"), _("Closing the window stops the run."),
            (const char *const[]){"cancel", _("_Cancel"), "discard", _("_Stop and Close"), NULL},
            G_CALLBACK(on_close_response));
        return TRUE;
    }
    flexure_lesson_runner_close(self->lesson_runner);
    session_close(self->session);
    return FALSE;
}

static void flexure_window_finalize(GObject *object)
{
    FlexureWindow *self = FLEXURE_WINDOW(object);
    g_clear_weak_pointer(&self->toast);
    g_clear_object(&self->lesson_runner);
    g_clear_pointer(&self->session, session_free);
    G_OBJECT_CLASS(flexure_window_parent_class)->finalize(object);
}

static void flexure_window_class_init(FlexureWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_window_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/window.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureWindow, toasts);
    gtk_widget_class_bind_template_callback(widget_class, on_close_request);
}

static void flexure_window_init(FlexureWindow *self)
{
    static const GActionEntry entries[] = {
        {"open", activate_open},
        {"import", activate_import},
        {"open-path", activate_open_path, "ay"},
        {"open-copy", activate_open_path, "ay"},
        {"toast", activate_toast, "s"},
    };
    widget_init_template(self);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    object_listen(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
