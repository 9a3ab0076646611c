#include "pages/study/findings_view.h"

#include "case/fingerprint.h"
#include "document/files.h"
#include "widgets/common.h"
#include "widgets/plot.h"

enum {
    MOST_WARNINGS = 12
};

struct _FlexureFindingsView {
    GtkBox parent_instance;
    GtkDropDown *kind;
    GtkWidget *empty, *content, *stale, *use_mesh, *export;
    GtkLabel *method;
    GtkBox *warnings;
    GtkListBox *list;
    FlexurePlot *plot;
    Session *session;
    JsonObject *study;
    Findings *findings;
};

G_DEFINE_FINAL_TYPE(FlexureFindingsView, flexure_findings_view, GTK_TYPE_BOX)

static StudyKind kind_of(FlexureFindingsView *self)
{
    return (StudyKind)gtk_drop_down_get_selected(self->kind);
}

static void on_row(FlexureFindingsView *self, GtkListBoxRow *row)
{
    const Finding *finding =
        row != NULL ? self->findings->findings->pdata[gtk_list_box_row_get_index(row)] : NULL;
    flexure_plot_show(self->plot, finding != NULL ? finding->chart : NULL,
                      _("Add a monitor to the case to study its values."));
}

static GtkWidget *row_new(const Finding *finding)
{
    GtkWidget *row = action_row_new(finding->title, finding->remark, NULL);
    GtkWidget *value = gtk_label_new(finding->value);
    gtk_widget_add_css_class(value, "numeric");
    widget_set_class(value, "error", finding->doubtful);
    if (finding->doubtful)
        adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                                  gtk_image_new_from_icon_name("dialog-warning-symbolic"));
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), value);
    return row;
}

static void show_staleness(FlexureFindingsView *self)
{
    if (self->study == NULL || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    g_autofree char *fingerprint = case_fingerprint(flexure_project_case(self->session->project));
    gtk_widget_set_visible(self->stale, !g_str_equal(fingerprint, json_string(self->study, "fingerprint")));
}

static void reload(FlexureFindingsView *self)
{
    gtk_list_box_unselect_all(self->list);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0)) != NULL;)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    box_clear(self->warnings);
    g_clear_pointer(&self->study, json_object_unref);
    g_clear_pointer(&self->findings, findings_free);
    self->study = study_load(flexure_results_folder(self->session->results), kind_of(self));

    gtk_widget_set_visible(self->empty, self->study == NULL);
    gtk_widget_set_visible(self->content, self->study != NULL);
    gtk_widget_set_visible(self->export, self->study != NULL);
    gtk_widget_set_visible(self->use_mesh, *json_string(self->study, "size-map") != '\0');
    if (self->study == NULL)
        return;
    self->findings = findings_new(self->study);
    gtk_label_set_text(self->method, self->findings->method);
    for (guint index = 0; index < MIN(self->findings->warnings->len, MOST_WARNINGS); index++) {
        g_autofree char *text = sentence_of(self->findings->warnings->pdata[index]);
        gtk_box_append(self->warnings, text_label_new(text, "notice"));
    }
    for (guint index = 0; index < self->findings->findings->len; index++)
        gtk_list_box_append(self->list, row_new(self->findings->findings->pdata[index]));
    on_row(self, NULL);
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
    show_staleness(self);
}

/* The size map is copied beside the case, since the next study replaces it. */
static void on_use_mesh(FlexureFindingsView *self)
{
    const Address mesh = {"mesh", ""};
    const char *case_path = flexure_project_path(self->session->project);
    g_autofree char *source = g_build_filename(flexure_results_folder(self->session->results),
                                               json_string(self->study, "size-map"), NULL);
    g_autofree char *folder = g_path_get_dirname(case_path);
    g_autofree char *stem = files_stem(case_path);
    g_autoptr(GError) error = NULL;
    for (int number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("%s-sizes-%d.txt", stem, number);
        g_autofree char *target = g_build_filename(folder, name, NULL);
        g_autofree char *quoted = syntax_quote(name);
        if (g_file_test(target, G_FILE_TEST_EXISTS))
            continue;
        if (!files_copy(source, target, &error)) {
            widget_show_error(self, _("The Mesh Cannot Be Used"), error->message);
            return;
        }
        edits_put(self->session->project, mesh, "refinement", NULL);
        edits_put(self->session->project, mesh, "splits", NULL);
        edits_set(self->session->project, mesh, "size-map", quoted);
        gtk_widget_activate_action(GTK_WIDGET(self), "win.go-to", "(ss)", "mesh", "");
        return;
    }
}

/* A sweep has its whole table; the others give the plot. */
static void write_csv(gpointer widget, const char *path)
{
    FlexureFindingsView *self = widget;
    const Chart *chart = flexure_plot_chart(self->plot);
    g_autofree char *table =
        g_build_filename(flexure_results_folder(self->session->results), "sweep.csv", NULL);
    g_autofree char *csv =
        kind_of(self) != STUDY_SWEEP ? chart != NULL ? chart_to_csv(chart) : g_strdup("") : NULL;
    g_autoptr(GError) error = NULL;
    if ((csv == NULL && !g_file_get_contents(table, &csv, NULL, &error)) ||
        !g_file_set_contents(path, csv, -1, &error))
        widget_show_error(widget, _("The Export Failed"), error->message);
}

static void on_export(FlexureFindingsView *self)
{
    g_autofree char *name = g_strconcat(study_name(kind_of(self)), ".csv", NULL);
    widget_choose_file(self, &(FileRequest){_("Export Table"), name}, write_csv);
}

void flexure_findings_view_show(FlexureFindingsView *self, StudyKind kind)
{
    if (kind == kind_of(self))
        reload(self);
    gtk_drop_down_set_selected(self->kind, kind);
}

void flexure_findings_view_attach(FlexureFindingsView *self, Session *session)
{
    self->session = session;
    object_listen(self->kind, "notify::selected", G_CALLBACK(reload), self);
    object_listen(self->list, "row-selected", G_CALLBACK(on_row), self);
    object_listen(session->project, "changed", G_CALLBACK(show_staleness), self);
    g_signal_connect_after(self, "map", G_CALLBACK(reload), NULL);
}

/* The list changes its selection as it is taken apart. */
static void flexure_findings_view_dispose(GObject *object)
{
    FlexureFindingsView *self = FLEXURE_FINDINGS_VIEW(object);
    if (self->list != NULL)
        g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->list), self);
    g_clear_pointer(&self->study, json_object_unref);
    g_clear_pointer(&self->findings, findings_free);
    G_OBJECT_CLASS(flexure_findings_view_parent_class)->dispose(object);
}

static void flexure_findings_view_class_init(FlexureFindingsViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = flexure_findings_view_dispose;
    g_type_ensure(FLEXURE_TYPE_PLOT);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/findings-view.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, kind);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, use_mesh);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, export);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, empty);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, content);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, stale);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, method);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, warnings);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, list);
    gtk_widget_class_bind_template_child(widget_class, FlexureFindingsView, plot);
    gtk_widget_class_bind_template_callback(widget_class, on_use_mesh);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
}

static void flexure_findings_view_init(FlexureFindingsView *self)
{
    widget_init_template(self);
}
