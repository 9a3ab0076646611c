#include "pages/lesson/lesson_panel.h"

#include "widgets/common.h"

#include <math.h>

typedef struct {
    GtkRange *scale; /* from 0 to 1 */
    GtkLabel *value;
} SliderRow;

struct _FlexureLessonPanel {
    GtkBox parent_instance;
    GtkBox *prose, *sliders;
    GtkLabel *fault;
    GtkWidget *controls;
    Session *session;
    FlexureLessonRunner *lesson_runner;
    GArray *rows;
    bool updating;
};

G_DEFINE_FINAL_TYPE(FlexureLessonPanel, flexure_lesson_panel, GTK_TYPE_BOX)

static const Slider *slider_at(FlexureLessonPanel *self, guint index)
{
    return &g_array_index(flexure_lesson_runner_lesson(self->lesson_runner)->sliders, Slider, index);
}

static GtkWidget *block_new(const Block *block)
{
    static const char *const classes[] = {"title-3", "heading", NULL, NULL, "equation"};
    GtkWidget *label = text_label_new("", classes[block->kind]);
    gtk_label_set_markup(GTK_LABEL(label), block->markup);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1); /* the panel sets the width */
    gtk_widget_set_hexpand(label, TRUE);
    if (block->kind != BLOCK_ITEM)
        return label;

    GtkWidget *item = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(item),
                   g_object_new(GTK_TYPE_LABEL, "label", "•", "valign", GTK_ALIGN_START, NULL));
    gtk_box_append(GTK_BOX(item), label);
    return item;
}

static void on_slide(FlexureLessonPanel *self, GtkRange *scale)
{
    for (guint index = 0; !self->updating && index < self->rows->len; index++)
        if (g_array_index(self->rows, SliderRow, index).scale == scale)
            flexure_lesson_runner_move(self->lesson_runner, slider_at(self, index),
                                       slider_value(slider_at(self, index), gtk_range_get_value(scale)));
}

static void add_slider(FlexureLessonPanel *self, const Slider *slider)
{
    const double step =
        slider->step > 0 && !slider->logarithmic ? slider->step / (slider->to - slider->from) : 0.02;
    GtkWidget *heading = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    const SliderRow row = {
        GTK_RANGE(
            gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, gtk_adjustment_new(0, 0, 1, step, fmax(step, 0.1), 0))),
        g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL),
    };
    gtk_box_append(GTK_BOX(heading),
                   g_object_new(GTK_TYPE_LABEL, "label", slider->label, "xalign", 0.0, "hexpand", TRUE,
                                "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL));
    gtk_box_append(GTK_BOX(heading), GTK_WIDGET(row.value));
    gtk_box_append(self->sliders, heading);
    gtk_box_append(self->sliders, GTK_WIDGET(row.scale));
    gtk_widget_add_css_class(GTK_WIDGET(row.value), "numeric");
    gtk_range_set_round_digits(row.scale, -1);
    widget_set_name(row.scale, slider->label);
    object_listen(row.scale, "value-changed", G_CALLBACK(on_slide), self);
    g_array_append_val(self->rows, row);
}

static void show_values(FlexureLessonPanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->updating = true;
    for (guint index = 0; index < self->rows->len; index++) {
        const SliderRow row = g_array_index(self->rows, SliderRow, index);
        const Slider *slider = slider_at(self, index);
        const double value = slider_read(slider, flexure_project_case(self->session->project));
        g_autofree char *text = isnan(value) ? g_strdup(_("set in the case"))
                                             : g_strchomp(g_strdup_printf("%g %s", value, slider->unit_name));
        gtk_label_set_text(row.value, text);
        gtk_accessible_update_property(GTK_ACCESSIBLE(row.scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text,
                                       -1);
        if (isfinite(slider_place(slider, value)) &&
            slider_value(slider, gtk_range_get_value(row.scale)) != value)
            gtk_range_set_value(row.scale, slider_place(slider, value));
    }
    self->updating = false;

    g_autofree char *fault = flexure_lesson_runner_fault(self->lesson_runner);
    gtk_label_set_text(self->fault, fault != NULL ? fault : "");
    gtk_widget_set_visible(GTK_WIDGET(self->fault), fault != NULL);
}

static void rebuild(FlexureLessonPanel *self)
{
    const Lesson *lesson = flexure_lesson_runner_lesson(self->lesson_runner);
    g_array_set_size(self->rows, 0);
    box_clear(self->prose);
    box_clear(self->sliders);
    for (guint index = 0; lesson != NULL && index < lesson->blocks->len; index++)
        gtk_box_append(self->prose, block_new(&g_array_index(lesson->blocks, Block, index)));
    for (guint index = 0; lesson != NULL && index < lesson->sliders->len; index++)
        add_slider(self, slider_at(self, index));
    gtk_widget_set_visible(self->controls, self->rows->len > 0);
    show_values(self);
}

static void on_reset(FlexureLessonPanel *self)
{
    flexure_lesson_runner_reset(self->lesson_runner);
}

static void on_failed(FlexureLessonPanel *self, const char *message)
{
    widget_toast(self, message);
}

void flexure_lesson_panel_attach(FlexureLessonPanel *self, Session *session,
                                 FlexureLessonRunner *lesson_runner)
{
    self->session = session;
    self->lesson_runner = lesson_runner;
    object_listen(self->lesson_runner, "loaded", G_CALLBACK(rebuild), self);
    object_listen(self->lesson_runner, "failed", G_CALLBACK(on_failed), self);
    object_listen(session->project, "changed", G_CALLBACK(show_values), self);
    g_signal_connect_after(self, "map", G_CALLBACK(show_values), NULL);
    rebuild(self);
}

static void flexure_lesson_panel_finalize(GObject *object)
{
    g_array_unref(FLEXURE_LESSON_PANEL(object)->rows);
    G_OBJECT_CLASS(flexure_lesson_panel_parent_class)->finalize(object);
}

static void flexure_lesson_panel_class_init(FlexureLessonPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_lesson_panel_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/lesson-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureLessonPanel, prose);
    gtk_widget_class_bind_template_child(widget_class, FlexureLessonPanel, fault);
    gtk_widget_class_bind_template_child(widget_class, FlexureLessonPanel, controls);
    gtk_widget_class_bind_template_child(widget_class, FlexureLessonPanel, sliders);
    gtk_widget_class_bind_template_callback(widget_class, on_reset);
}

static void flexure_lesson_panel_init(FlexureLessonPanel *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(SliderRow));
    widget_init_template(self);
}
