#include "pages/model/section_switch.h"

#include "model/registry.h"
#include "pages/model/form.h"
#include "widgets/common.h"

struct _FlexureSectionSwitch {
    GtkBox parent_instance;
    GtkLabel *title, *help;
    GtkSwitch *toggle;
    Session *session;
    const SectionKind *kind;
};

G_DEFINE_FINAL_TYPE(FlexureSectionSwitch, flexure_section_switch, GTK_TYPE_BOX)

/* A section whose keys all have defaults says nothing by being there. */
static bool is_optional(const SectionKind *kind)
{
    g_autoptr(GPtrArray) groups = schema_groups(flexure_schema(), kind->name);
    for (guint index = 0; index < groups->len; index++)
        if (group_has_required_key(groups->pdata[index]))
            return true;
    return kind->physics;
}

static int index_of(FlexureSectionSwitch *self)
{
    return edits_index(self->session->project, (Address){self->kind->name, ""});
}

static void on_toggled(FlexureSectionSwitch *self)
{
    const bool wanted = gtk_switch_get_active(self->toggle);
    if (wanted == (index_of(self) >= 0))
        return;
    if (wanted)
        document_add_section(edits_document(self->session->project), self->kind->name, "");
    else
        document_remove_section(edits_document(self->session->project), index_of(self));
    flexure_project_commit(self->session->project, NULL);
}

static void update(FlexureSectionSwitch *self)
{
    gtk_switch_set_active(self->toggle, index_of(self) >= 0);
    const Case *problem_case = flexure_project_case(self->session->project);
    const bool of_use = g_str_equal(self->kind->name, "coupling")
                            ? case_is_coupled(problem_case)
                            : case_offers_section(problem_case, self->kind->name);
    gtk_widget_set_visible(GTK_WIDGET(self), index_of(self) >= 0 || of_use);
}

GtkWidget *flexure_section_switch_new(Session *session, const SectionKind *kind, GtkWidget *form)
{
    FlexureSectionSwitch *self = g_object_new(FLEXURE_TYPE_SECTION_SWITCH, NULL);
    self->session = session;
    self->kind = kind;
    gtk_label_set_text(self->title, _(kind->label));
    gtk_label_set_text(self->help, _(kind->help));
    widget_set_name(self->toggle, _(kind->label));
    gtk_box_append(GTK_BOX(self), form);
    gtk_widget_set_visible(GTK_WIDGET(self->toggle), is_optional(kind));
    if (is_optional(kind))
        g_object_bind_property(self->toggle, "active", form, "visible", G_BINDING_SYNC_CREATE);
    object_listen(session->project, "changed", G_CALLBACK(update), self);
    update(self);
    return GTK_WIDGET(self);
}

static void flexure_section_switch_class_init(FlexureSectionSwitchClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/section-switch.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureSectionSwitch, title);
    gtk_widget_class_bind_template_child(widget_class, FlexureSectionSwitch, help);
    gtk_widget_class_bind_template_child(widget_class, FlexureSectionSwitch, toggle);
    gtk_widget_class_bind_template_callback(widget_class, on_toggled);
}

static void flexure_section_switch_init(FlexureSectionSwitch *self)
{
    widget_init_template(self);
}
