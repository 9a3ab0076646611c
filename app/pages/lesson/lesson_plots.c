#include "pages/lesson/lesson_plots.h"

#include "widgets/common.h"
#include "widgets/plot.h"

struct _FlexureLessonPlots {
    GtkBox parent_instance;
    Session *session;
    FlexureLessonRunner *lesson_runner;
    GPtrArray *lines; /* of the frame that was last plotted */
    guint pending;
};

G_DEFINE_FINAL_TYPE(FlexureLessonPlots, flexure_lesson_plots, GTK_TYPE_BOX)

/* Each child is a box of a plot and its caption. */
static void update(gpointer data)
{
    FlexureLessonPlots *self = data;
    const Lesson *lesson = flexure_lesson_runner_lesson(self->lesson_runner);
    GtkWidget *column = gtk_widget_get_first_child(GTK_WIDGET(self));
    self->pending = 0;
    for (guint index = 0; column != NULL; index++, column = gtk_widget_get_next_sibling(column)) {
        const Comparison comparison = flexure_lesson_runner_compare(
            self->lesson_runner, &g_array_index(lesson->plots, LessonPlot, index));
        g_autofree char *caption = comparison_text(&comparison);
        flexure_plot_show(FLEXURE_PLOT(gtk_widget_get_first_child(column)), comparison.chart,
                          _("The plot appears with the results."));
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(column)), caption);
        chart_unref(comparison.chart);
    }
}

/* A series takes a while to sum, and the picture comes first. */
static void update_soon(FlexureLessonPlots *self)
{
    if (self->pending == 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->pending = g_timeout_add_once(60, update, self);
}

static void on_unmap(FlexureLessonPlots *self)
{
    g_clear_handle_id(&self->pending, g_source_remove);
}

static void on_frame(FlexureLessonPlots *self)
{
    const Frame *frame = flexure_presenter_frame(self->session->presenter);
    GPtrArray *lines = frame != NULL ? g_ptr_array_ref(frame->line_monitors) : NULL;
    if (lines != self->lines)
        update_soon(self);
    g_clear_pointer(&self->lines, g_ptr_array_unref);
    self->lines = lines;
}

static void rebuild(FlexureLessonPlots *self)
{
    const Lesson *lesson = flexure_lesson_runner_lesson(self->lesson_runner);
    box_clear(GTK_BOX(self));
    for (guint index = 0; lesson != NULL && index < lesson->plots->len; index++) {
        GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
        GtkWidget *caption =
            g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
        gtk_widget_add_css_class(caption, "help");
        gtk_box_append(GTK_BOX(column),
                       g_object_new(FLEXURE_TYPE_PLOT, "vexpand", TRUE, "hexpand", TRUE, NULL));
        gtk_box_append(GTK_BOX(column), caption);
        gtk_box_append(GTK_BOX(self), column);
    }
    update_soon(self);
}

void flexure_lesson_plots_attach(FlexureLessonPlots *self, Session *session,
                                 FlexureLessonRunner *lesson_runner)
{
    self->session = session;
    self->lesson_runner = lesson_runner;
    object_listen(self->lesson_runner, "loaded", G_CALLBACK(rebuild), self);
    object_listen(self->lesson_runner, "changed", G_CALLBACK(update_soon), self);
    object_listen(session->presenter, "frame", G_CALLBACK(on_frame), self);
    g_signal_connect_after(self, "map", G_CALLBACK(update_soon), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(on_unmap), NULL);
    rebuild(self);
}

static void flexure_lesson_plots_finalize(GObject *object)
{
    g_clear_pointer(&FLEXURE_LESSON_PLOTS(object)->lines, g_ptr_array_unref);
    G_OBJECT_CLASS(flexure_lesson_plots_parent_class)->finalize(object);
}

static void flexure_lesson_plots_class_init(FlexureLessonPlotsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_lesson_plots_finalize;
}

static void flexure_lesson_plots_init(FlexureLessonPlots *self)
{
    gtk_box_set_homogeneous(GTK_BOX(self), TRUE);
}
