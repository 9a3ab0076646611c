#include "pages/results/timeline.h"

#include "widgets/common.h"

struct _FlexureTimeline {
    GtkBox parent_instance;
    GtkToggleButton *play;
    GtkCheckButton *follow;
    GtkRange *slider;
    GtkLabel *position;
    Session *session;
    guint timer;
    bool updating;
};

G_DEFINE_FINAL_TYPE(FlexureTimeline, flexure_timeline, GTK_TYPE_BOX)

int timeline_frame_rate(int step_count)
{
    return CLAMP(step_count / 5, 2, 30);
}

static gboolean advance(gpointer data)
{
    FlexureTimeline *self = data;
    FlexurePresenter *presenter = self->session->presenter;
    const int count = MAX(flexure_results_step_count(self->session->results), 1);
    if (!flexure_presenter_is_busy(presenter))
        flexure_presenter_set_index(presenter, (flexure_presenter_index(presenter) + 1) % count);
    return G_SOURCE_CONTINUE;
}

static void on_play(FlexureTimeline *self)
{
    const bool playing = gtk_toggle_button_get_active(self->play);
    const int rate = timeline_frame_rate(flexure_results_step_count(self->session->results));
    g_clear_handle_id(&self->timer, g_source_remove);
    if (playing)
        self->timer = g_timeout_add(1000 / rate, advance, self);
    gtk_button_set_icon_name(GTK_BUTTON(self->play),
                             playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
    widget_name_controls(self->play);
}

static void on_unmap(FlexureTimeline *self)
{
    gtk_toggle_button_set_active(self->play, FALSE);
}

static void on_slide(FlexureTimeline *self)
{
    if (!self->updating)
        flexure_presenter_set_index(self->session->presenter, (int)gtk_range_get_value(self->slider) - 1);
}

static void on_follow(FlexureTimeline *self)
{
    if (!self->updating)
        flexure_presenter_set_following(self->session->presenter, gtk_check_button_get_active(self->follow));
}

static void update(FlexureTimeline *self)
{
    const int count = flexure_results_step_count(self->session->results);
    const int step = flexure_presenter_index(self->session->presenter) + 1;
    g_autofree char *text = g_strdup_printf(_("Step %d of %d"), step, count);
    self->updating = true;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 1);
    gtk_range_set_range(self->slider, 1, MAX(count, 2));
    gtk_range_set_value(self->slider, step);
    gtk_label_set_text(self->position, text);
    gtk_check_button_set_active(self->follow, flexure_presenter_is_following(self->session->presenter));
    self->updating = false;
}

void flexure_timeline_attach(FlexureTimeline *self, Session *session)
{
    self->session = session;
    object_listen(session->presenter, "changed", G_CALLBACK(update), self);
    update(self);
}

static void flexure_timeline_class_init(FlexureTimelineClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/timeline.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureTimeline, play);
    gtk_widget_class_bind_template_child(widget_class, FlexureTimeline, slider);
    gtk_widget_class_bind_template_child(widget_class, FlexureTimeline, position);
    gtk_widget_class_bind_template_child(widget_class, FlexureTimeline, follow);
    gtk_widget_class_bind_template_callback(widget_class, on_unmap);
    gtk_widget_class_bind_template_callback(widget_class, on_play);
    gtk_widget_class_bind_template_callback(widget_class, on_slide);
    gtk_widget_class_bind_template_callback(widget_class, on_follow);
}

static void flexure_timeline_init(FlexureTimeline *self)
{
    widget_init_template(self);
}
