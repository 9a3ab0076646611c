#include "pages/model/key_row.h"

#include "base/units.h"
#include "document/files.h"
#include "pages/model/curve_editor.h"
#include "pages/model/name_menu.h"
#include "widgets/common.h"

struct _FlexureKeyRow {
    GtkBox parent_instance;
    GtkLabel *label, *unit, *help, *problem;
    GtkBox *heading, *field;
    GtkWidget *control;

    Session *session;
    char *kind, *section, *name;
    const Key *key;
    GStrv choices;
    bool syncing;
    char *before_clearing, *after_clearing; /* the whole text */
};

G_DEFINE_FINAL_TYPE(FlexureKeyRow, flexure_key_row, GTK_TYPE_BOX)

static const Key parameter_key = {.type = KEY_NUMBER};

static Address address_of(FlexureKeyRow *self)
{
    return (Address){self->kind, self->section};
}

static bool is_free_text(const Key *key)
{
    return key->type == KEY_TEXT || key->type == KEY_PATH;
}

/* A field that is emptied and filled again gets its line back, with its place and its comment. */
static void write_value(FlexureKeyRow *self, const char *value)
{
    Document *document = edits_document(self->session->project);
    if (self->syncing)
        return;
    if (value == NULL)
        replace_text(&self->before_clearing, document_text(document));
    else if (g_strcmp0(self->after_clearing, document_text(document)) == 0)
        document_set_text(document, self->before_clearing);
    self->syncing = true;
    edits_set(self->session->project, address_of(self), self->name, value);
    self->syncing = false;
    replace_text(&self->after_clearing, value == NULL ? document_text(document) : NULL);
}

static void on_typed(FlexureKeyRow *self)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->control))));
    if (*text == '\0') {
        write_value(self, self->key == &parameter_key ? "" : NULL);
    } else if (is_free_text(self->key)) {
        g_autofree char *quoted = syntax_quote(text);
        write_value(self, quoted);
    } else {
        g_auto(GStrv) value_and_comment = syntax_split(text, '#');
        write_value(self, value_and_comment[0]);
    }
}

static void on_switched(FlexureKeyRow *self)
{
    const char *value = gtk_switch_get_active(GTK_SWITCH(self->control)) ? "true" : "false";
    write_value(self, g_strcmp0(value, self->key->fallback) == 0 ? NULL : value);
}

static void on_chosen(FlexureKeyRow *self)
{
    const guint selected = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->control));
    write_value(self, selected < g_strv_length(self->choices) ? self->choices[selected] : NULL);
}

static void on_file_chosen(gpointer widget, const char *path)
{
    FlexureKeyRow *self = widget;
    g_autofree char *folder = g_path_get_dirname(flexure_project_path(self->session->project));
    g_autofree char *reference = files_reference(path, folder);
    gtk_editable_set_text(GTK_EDITABLE(self->control), reference);
}

static void on_browse(FlexureKeyRow *self)
{
    widget_choose_file(self, &(FileRequest){_(self->key->label)}, on_file_chosen);
}

static void on_edit_curve(FlexureKeyRow *self)
{
    flexure_curve_editor_present(GTK_WIDGET(self), self->session, address_of(self), self->key);
}

static void on_remove(FlexureKeyRow *self)
{
    write_value(self, NULL);
}

/* A value that is none of the choices is listed after them, so that the field never misstates the file. */
static void show_choice(FlexureKeyRow *self, const char *typed)
{
    const char *shown = typed != NULL ? typed : self->key->fallback;
    g_autofree char *keyword = syntax_keyword(shown != NULL ? shown : "");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)self->choices);
    guint selected = 0;
    while (self->choices[selected] != NULL && !g_str_equal(self->choices[selected], keyword))
        selected++;
    if (self->choices[selected] == NULL || self->key->fallback == NULL)
        g_strv_builder_add(builder,
                           self->choices[selected] == NULL && shown != NULL ? shown : _("Not chosen"));
    g_auto(GStrv) items = g_strv_builder_end(builder);
    drop_down_set_items(GTK_DROP_DOWN(self->control), (const char *const *)items);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->control), selected);
}

static void show_value(FlexureKeyRow *self)
{
    const char *typed = edits_get(self->session->project, address_of(self), self->name);
    self->syncing = true;
    if (self->key->type == KEY_CHOICE) {
        show_choice(self, typed);
    } else if (self->key->type == KEY_BOOLEAN) {
        const char *shown = typed != NULL ? typed : self->key->fallback;
        bool on = false;
        gtk_switch_set_active(GTK_SWITCH(self->control), shown != NULL && syntax_boolean(shown, &on) && on);
    } else {
        g_autofree char *text =
            typed != NULL && is_free_text(self->key) ? syntax_unquote(typed) : g_strdup(typed);
        if (g_strcmp0(text != NULL ? text : "", gtk_editable_get_text(GTK_EDITABLE(self->control))) != 0)
            gtk_editable_set_text(GTK_EDITABLE(self->control), text != NULL ? text : "");
        if (self->key->type == KEY_PATH)
            gtk_editable_set_position(GTK_EDITABLE(self->control), -1);
    }
    self->syncing = false;
}

/* A number with no unit is SI, so the field says what it has read: "200" is "= 0.0002 MPa". */
static char *unit_text(FlexureKeyRow *self)
{
    const Key *key = self->key;
    const Section *section = edits_section(self->session->project, address_of(self));
    const char *typed = edits_get(self->session->project, address_of(self), self->name);
    const bool states_unit =
        typed != NULL && g_regex_match_simple("[\\d)]\\s+[^-+*/(\\d\\s]|\\]$", typed, 0, 0);
    if (key->dimension == DIMENSION_NONE || key->type == KEY_UNIT || states_unit)
        return g_strdup("");
    const bool is_number = key->type == KEY_NUMBER && !(key->flags & KEY_LIST);
    const Value *value = is_number && section != NULL && section_has(section, key->name)
                             ? section_value(section, key->name)
                             : NULL;
    const char *usual = dimension_display_unit(key->dimension);
    Unit unit;
    if (value == NULL || value_components(value) > 1 || value_varies_in_space(value) ||
        value_varies_in_time(value) || !unit_parse(usual, key->dimension, usual, &unit, NULL))
        return g_strdup_printf(_("%s if no unit is given"), dimension_si_unit(key->dimension));
    return g_strdup_printf("= %.6g %s", (value_constant(value).x - unit.offset) / unit.scale, usual);
}

static void update(FlexureKeyRow *self)
{
    if (!self->syncing)
        show_value(self);
    g_autofree char *unit = unit_text(self);
    gtk_label_set_text(self->unit, unit);

    const Problem *problem = edits_problem(self->session->project, address_of(self), self->name);
    const bool wrong = problem != NULL && problem->severity == PROBLEM_ERROR;
    g_autofree char *message = problem != NULL ? sentence_of(problem->message) : NULL;
    gtk_label_set_text(self->problem, message != NULL ? message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), problem != NULL);
    widget_set_class(self->problem, "error", wrong);
    widget_set_class(self->problem, "warning", !wrong);
    widget_set_class(self->control, "error", wrong);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->control), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   message != NULL ? message : gtk_label_get_text(self->help), -1);
}

/* A file that states its unit is read in that, so the field would only mislead. */
static void hide_idle_unit(FlexureKeyRow *self)
{
    const MeshFacts *facts = flexure_preview_facts(self->session->preview);
    gtk_widget_set_visible(GTK_WIDGET(self),
                           facts == NULL || !facts->unit_stated ||
                               edits_get(self->session->project, address_of(self), self->name) != NULL);
}

static char *placeholder_of(FlexureKeyRow *self)
{
    const Key *key = self->key;
    if (key->fallback != NULL || (key->flags & KEY_DEFAULTS_TO_NAME))
        return g_strdup(key->fallback != NULL ? key->fallback : self->section);
    if (key->type == KEY_VECTOR)
        return g_strdup_printf("(x, y, z) %s", dimension_display_unit(key->dimension));
    if (key->type == KEY_NUMBER && key->dimension != DIMENSION_NONE)
        return g_strdup_printf(_("such as %s"), dimension_example(key->dimension));
    return key->type == KEY_NUMBER ? key_range_text(key) : g_strdup("");
}

static void add_button(FlexureKeyRow *self, const char *icon, const char *action, GCallback handler)
{
    g_autofree char *name = g_strdup_printf("%s: %s", gtk_label_get_text(self->label), action);
    GtkWidget *button = icon_button_new(icon, name);
    gtk_button_set_has_frame(GTK_BUTTON(button), TRUE);
    object_listen(button, "clicked", handler, self);
    gtk_box_append(self->field, button);
}

static void build_entry(FlexureKeyRow *self)
{
    const Key *key = self->key;
    g_autofree char *placeholder = placeholder_of(self);
    self->control = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8, "enable-undo", FALSE,
                                 "truncate-multiline", TRUE, "placeholder-text", placeholder, NULL);
    gtk_box_append(self->field, self->control);
    object_listen(self->control, "changed", G_CALLBACK(on_typed), self);
    if (key->type == KEY_PATH)
        add_button(self, "document-open-symbolic", _("choose a file"), G_CALLBACK(on_browse));
    else if (key->type == KEY_PATCH || key->type == KEY_REGION || key->type == KEY_UNIT)
        gtk_box_append(self->field, name_menu_new(self->session, key, GTK_ENTRY(self->control)));
    else if (key->flags & (KEY_VARIES_IN_TIME | KEY_VARIES_WITH_STRAIN))
        add_button(self, "flexure-curve-symbolic", _("edit as a table"), G_CALLBACK(on_edit_curve));
    else if (key == &parameter_key)
        add_button(self, "user-trash-symbolic", _("remove"), G_CALLBACK(on_remove));
}

static void build_control(FlexureKeyRow *self)
{
    if (self->key->type == KEY_BOOLEAN) {
        self->control = gtk_switch_new();
        gtk_box_append(self->heading, self->control);
        gtk_widget_set_visible(GTK_WIDGET(self->field), FALSE);
        object_listen(self->control, "notify::active", G_CALLBACK(on_switched), self);
    } else if (self->key->type == KEY_CHOICE) {
        self->choices = schema_choices(flexure_schema(), self->kind, self->key);
        self->control = g_object_new(GTK_TYPE_DROP_DOWN, "hexpand", TRUE, NULL);
        gtk_box_append(self->field, self->control);
        object_listen(self->control, "notify::selected", G_CALLBACK(on_chosen), self);
    } else {
        build_entry(self);
    }
    widget_set_name(self->control, gtk_label_get_text(self->label));
}

GtkWidget *flexure_key_row_new(Session *session, Address address, const Key *key, const char *name)
{
    FlexureKeyRow *self = g_object_new(FLEXURE_TYPE_KEY_ROW, NULL);
    self->session = session;
    self->kind = g_strdup(address.kind);
    self->section = g_strdup(address.name);
    self->name = g_strdup(name);
    self->key = key != NULL ? key : &parameter_key;
    gtk_label_set_text(self->label, key != NULL ? _(key->label) : name);
    gtk_widget_set_visible(GTK_WIDGET(self->help), key != NULL);
    if (key != NULL) {
        g_autofree char *help = key->fallback != NULL
                                    ? g_strdup_printf(_("%s Default: %s."), _(key->help), key->fallback)
                                    : g_strdup(_(key->help));
        gtk_label_set_text(self->help, help);
    }
    build_control(self);
    object_listen(session->project, "changed", G_CALLBACK(update), self);
    update(self);
    if (self->key->type == KEY_UNIT && g_str_equal(self->kind, "mesh")) {
        object_listen(session->preview, "model-changed", G_CALLBACK(hide_idle_unit), self);
        hide_idle_unit(self);
    }
    return GTK_WIDGET(self);
}

const char *flexure_key_row_key(FlexureKeyRow *self)
{
    return self->name;
}

void flexure_key_row_focus(FlexureKeyRow *self)
{
    gtk_widget_grab_focus(self->control);
}

static void flexure_key_row_finalize(GObject *object)
{
    FlexureKeyRow *self = FLEXURE_KEY_ROW(object);
    g_free(self->kind);
    g_free(self->section);
    g_free(self->name);
    g_strfreev(self->choices);
    g_free(self->before_clearing);
    g_free(self->after_clearing);
    G_OBJECT_CLASS(flexure_key_row_parent_class)->finalize(object);
}

static void flexure_key_row_class_init(FlexureKeyRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_key_row_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/key-row.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, heading);
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, label);
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, unit);
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, field);
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, problem);
    gtk_widget_class_bind_template_child(widget_class, FlexureKeyRow, help);
}

static void flexure_key_row_init(FlexureKeyRow *self)
{
    widget_init_template(self);
}
