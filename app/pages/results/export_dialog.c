#include "pages/results/export_dialog.h"

#include "document/files.h"
#include "pages/results/timeline.h"
#include "scene/video.h"
#include "widgets/common.h"

#include <errno.h>
#include <glib/gstdio.h>

struct _FlexureExportDialog {
    AdwWindow parent_instance;
    GtkSpinButton *width, *height;
    GtkProgressBar *progress;
    GtkWidget *form, *export;

    Session *session;
    FlexureViewport *viewport;
    bool animation;

    char *path, *partial_path; /* the file takes its name only when it is whole */
    Video *video;
    int next_step, step_count, step_before;
};

G_DEFINE_FINAL_TYPE(FlexureExportDialog, flexure_export_dialog, ADW_TYPE_WINDOW)

static void end_film(FlexureExportDialog *self)
{
    if (self->video == NULL)
        return;
    g_clear_pointer(&self->video, video_close);
    flexure_presenter_set_index(self->session->presenter, self->step_before);
}

static void finish(FlexureExportDialog *self, const char *failure)
{
    end_film(self);
    if (failure == NULL && g_rename(self->partial_path, self->path) != 0)
        failure = g_strerror(errno);
    g_autofree char *name = g_filename_display_basename(self->path);
    g_autofree char *done = g_strdup_printf(_("Exported %s"), name);
    GtkWidget *viewport = GTK_WIDGET(self->viewport);
    gtk_window_close(GTK_WINDOW(self));
    if (failure != NULL)
        widget_show_error(viewport, _("The Export Failed"), failure);
    else
        widget_toast(viewport, done);
}

/* Writes what is on show. Returns why it could not, or NULL. */
static const char *write_view(FlexureExportDialog *self)
{
    cairo_surface_t *picture =
        flexure_viewport_capture(self->viewport, gtk_spin_button_get_value_as_int(self->width),
                                 gtk_spin_button_get_value_as_int(self->height));
    if (picture == NULL)
        return _("The picture cannot be drawn at this size.");
    const bool written =
        self->video != NULL ? video_add_frame(self->video, picture)
                            : cairo_surface_write_to_png(picture, self->partial_path) == CAIRO_STATUS_SUCCESS;
    cairo_surface_destroy(picture);
    return written ? NULL : _("The file cannot be written. The folder may be read-only, or the disk full.");
}

static void on_frame(FlexureExportDialog *self)
{
    const Frame *frame = flexure_presenter_frame(self->session->presenter);
    if (self->video == NULL || (frame != NULL && frame->index != self->next_step))
        return;
    const char *failure = frame != NULL ? write_view(self) : _("A step cannot be read.");
    gtk_progress_bar_set_fraction(self->progress, (double)++self->next_step / self->step_count);
    if (failure != NULL || self->next_step == self->step_count)
        finish(self, failure);
    else
        flexure_presenter_set_index(self->session->presenter, self->next_step);
}

static void on_file_chosen(gpointer widget, const char *path)
{
    FlexureExportDialog *self = widget;
    self->path = g_strdup(path);
    self->partial_path = g_strdup_printf("%s.%08x.part", path, g_random_int());
    if (!self->animation) {
        finish(self, write_view(self));
        return;
    }
    gtk_widget_set_sensitive(self->form, FALSE);
    gtk_widget_set_sensitive(self->export, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), TRUE);
    self->step_count = flexure_results_step_count(self->session->results);
    self->step_before = flexure_presenter_index(self->session->presenter);
    self->video = video_new(self->partial_path, timeline_frame_rate(self->step_count));
    object_listen(self->session->presenter, "frame", G_CALLBACK(on_frame), self);
    flexure_presenter_set_index(self->session->presenter, 0);
}

static void on_export(FlexureExportDialog *self)
{
    gtk_spin_button_update(self->width);
    gtk_spin_button_update(self->height);
    g_autofree char *stem = files_stem(flexure_project_path(self->session->project));
    g_autofree char *name = g_strconcat(stem, self->animation ? ".ogv" : ".png", NULL);
    widget_choose_file(self, &(FileRequest){gtk_window_get_title(GTK_WINDOW(self)), name}, on_file_chosen);
}

static gboolean on_close_request(FlexureExportDialog *self)
{
    end_film(self);
    return FALSE;
}

void flexure_export_dialog_present(Session *session, FlexureViewport *viewport, bool animation)
{
    FlexureExportDialog *self =
        g_object_new(FLEXURE_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root(GTK_WIDGET(viewport)),
                     "title", animation ? _("Export Animation") : _("Export Picture"), NULL);
    self->session = session;
    self->viewport = viewport;
    self->animation = animation;
    gtk_window_present(GTK_WINDOW(self));
}

static void flexure_export_dialog_finalize(GObject *object)
{
    FlexureExportDialog *self = FLEXURE_EXPORT_DIALOG(object);
    g_clear_pointer(&self->video, video_close);
    if (self->partial_path != NULL)
        (void)g_remove(self->partial_path);
    g_free(self->partial_path);
    g_free(self->path);
    G_OBJECT_CLASS(flexure_export_dialog_parent_class)->finalize(object);
}

static void flexure_export_dialog_class_init(FlexureExportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_export_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureExportDialog, export);
    gtk_widget_class_bind_template_child(widget_class, FlexureExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, FlexureExportDialog, width);
    gtk_widget_class_bind_template_child(widget_class, FlexureExportDialog, height);
    gtk_widget_class_bind_template_child(widget_class, FlexureExportDialog, progress);
    gtk_widget_class_bind_template_callback(widget_class, on_close_request);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void flexure_export_dialog_init(FlexureExportDialog *self)
{
    widget_init_template(self);
}
