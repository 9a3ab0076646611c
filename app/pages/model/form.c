#include "pages/model/form.h"

#include "document/places.h"
#include "pages/model/key_row.h"
#include "widgets/common.h"

struct _FlexureForm {
    GtkBox parent_instance;
    GtkBox *shown, *folded;
    GtkExpander *expander;

    Session *session;
    char *kind, *section, *place;
    char *layout;    /* tells when the rows have to be made again */
    GPtrArray *rows; /* borrowed from the boxes */
    guint rebuilding;
};

G_DEFINE_FINAL_TYPE(FlexureForm, flexure_form, GTK_TYPE_BOX)

static Address address_of(FlexureForm *self)
{
    return (Address){self->kind, self->section};
}

bool group_has_required_key(const KeyGroup *group)
{
    for (const Key *key = group->keys; key->name != NULL; key++)
        if (key->flags & KEY_REQUIRED)
            return true;
    return false;
}

bool form_takes_few_keys(const char *kind)
{
    return g_strv_contains((const char *const[]){"boundary", "monitor", "patch", NULL}, kind);
}

static int required_first(gconstpointer a, gconstpointer b)
{
    return group_has_required_key(*(KeyGroup *const *)b) - group_has_required_key(*(KeyGroup *const *)a);
}

/* Beside a fluid, what a solid's physics ask of a material is not asked of the fluid, nor the reverse. */
static bool is_for_other_medium(FlexureForm *self, const KeyGroup *group)
{
    const Section *material =
        g_str_equal(self->kind, "material") ? edits_section(self->session->project, address_of(self)) : NULL;
    if (material == NULL || group->physics == NULL ||
        !case_is_coupled(flexure_project_case(self->session->project)) ||
        schema_find_kind(flexure_schema(), group->physics)->medium == material_medium(material))
        return false;
    for (const Key *key = group->keys; key->name != NULL; key++)
        if (edits_get(self->session->project, address_of(self), key->name) != NULL)
            return false;
    return true;
}

static GPtrArray *groups_of(FlexureForm *self)
{
    GPtrArray *groups =
        schema_active_groups(flexure_schema(), edits_document(self->session->project), self->kind,
                             edits_index(self->session->project, address_of(self)));
    for (guint index = groups->len; index-- > 0;)
        if (is_for_other_medium(self, groups->pdata[index]))
            g_ptr_array_remove_index(groups, index);
    g_ptr_array_sort(groups, required_first);
    return groups;
}

/* NULL unless this is the form of the parameters, and the case has that section. */
static const DocumentSection *parameters_of(FlexureForm *self)
{
    const int index =
        g_str_equal(self->kind, "parameters") ? edits_index(self->session->project, address_of(self)) : -1;
    return index >= 0 ? document_section(edits_document(self->session->project), index) : NULL;
}

static char *layout_of(FlexureForm *self)
{
    GString *layout = g_string_new(NULL);
    g_autoptr(GPtrArray) groups = groups_of(self);
    for (guint index = 0; index < groups->len; index++)
        g_string_append_printf(layout, "%p ", groups->pdata[index]);
    const DocumentSection *parameters = parameters_of(self);
    for (int index = 0; parameters != NULL && index < parameters->entry_count; index++)
        g_string_append_printf(layout, "%s=", parameters->entries[index].key);
    return g_string_free(layout, FALSE);
}

/* A rare key that bears on the result is in view once it is set. */
static bool is_folded(FlexureForm *self, const Key *key)
{
    const char *typed = edits_get(self->session->project, address_of(self), key->name);
    if (edits_problem(self->session->project, address_of(self), key->name) != NULL ||
        (typed != NULL && key->type != KEY_TEXT && g_strcmp0(typed, key->fallback) != 0))
        return false;
    return (key->flags & KEY_RARE) ||
           (form_takes_few_keys(self->kind) && !(key->flags & KEY_DEFAULTS_TO_NAME));
}

static FlexureKeyRow *find_row(FlexureForm *self, const char *key)
{
    for (guint index = 0; index < self->rows->len; index++)
        if (g_str_equal(flexure_key_row_key(self->rows->pdata[index]), key))
            return self->rows->pdata[index];
    return NULL;
}

/* Starts the card if it is NULL. */
static void add_row(FlexureForm *self, GtkBox *parent, GtkWidget **card, const char *title, const Key *key,
                    const char *name)
{
    if (*card == NULL) {
        if (title != NULL)
            gtk_box_append(parent, text_label_new(title, "heading"));
        *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
        gtk_widget_add_css_class(*card, "card");
        gtk_box_append(parent, *card);
    }
    GtkWidget *row = flexure_key_row_new(self->session, address_of(self), key, name);
    gtk_box_append(GTK_BOX(*card), row);
    g_ptr_array_add(self->rows, row);
}

static void build(FlexureForm *self)
{
    g_ptr_array_set_size(self->rows, 0);
    box_clear(self->shown);
    box_clear(self->folded);
    g_autoptr(GPtrArray) groups = groups_of(self);
    for (guint index = 0; index < groups->len; index++) {
        const KeyGroup *group = groups->pdata[index];
        GtkWidget *cards[2] = {NULL, NULL};
        for (const Key *key = group->keys; key->name != NULL; key++) {
            g_autofree char *place = place_of(address_of(self), key->name);
            const bool folded = is_folded(self, key);
            if (g_str_equal(place, self->place) && find_row(self, key->name) == NULL)
                add_row(self, folded ? self->folded : self->shown, &cards[folded],
                        index > 0 ? _(group->title) : NULL, key, key->name);
        }
    }
    const DocumentSection *parameters = parameters_of(self);
    GtkWidget *card = NULL;
    for (int index = 0; parameters != NULL && index < parameters->entry_count; index++)
        add_row(self, self->shown, &card, NULL, NULL, parameters->entries[index].key);

    gtk_widget_set_visible(GTK_WIDGET(self->shown),
                           gtk_widget_get_first_child(GTK_WIDGET(self->shown)) != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->expander),
                           gtk_widget_get_first_child(GTK_WIDGET(self->folded)) != NULL);
    g_free(self->layout);
    self->layout = layout_of(self);
}

static bool holds_focus(gpointer widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    return root != NULL && gtk_root_get_focus(root) != NULL &&
           gtk_widget_is_ancestor(gtk_root_get_focus(root), widget);
}

static void rebuild(gpointer data)
{
    FlexureForm *self = data;
    self->rebuilding = 0;
    g_autofree char *focused = NULL;
    for (guint index = 0; index < self->rows->len; index++)
        if (holds_focus(self->rows->pdata[index]))
            replace_text(&focused, flexure_key_row_key(self->rows->pdata[index]));
    build(self);
    if (focused != NULL)
        flexure_form_focus(self, focused);
}

/* A key that gets a value or an error while it is out of sight has to come into view. */
static bool hides_something(FlexureForm *self)
{
    for (guint index = 0; !gtk_expander_get_expanded(self->expander) && index < self->rows->len; index++) {
        FlexureKeyRow *row = self->rows->pdata[index];
        if (gtk_widget_is_ancestor(GTK_WIDGET(row), GTK_WIDGET(self->folded)) &&
            !is_folded(self, schema_find_key(flexure_schema(), self->kind, flexure_key_row_key(row))))
            return true;
    }
    return false;
}

/* The rows are replaced later, because one of them may be making this change. */
static void on_project_changed(FlexureForm *self)
{
    g_autofree char *layout = layout_of(self);
    if (self->rebuilding == 0 && (!g_str_equal(layout, self->layout) || hides_something(self)))
        self->rebuilding = g_idle_add_once(rebuild, self);
}

GtkWidget *flexure_form_new(Session *session, Address address, const char *place)
{
    FlexureForm *self = g_object_new(FLEXURE_TYPE_FORM, NULL);
    self->session = session;
    self->kind = g_strdup(address.kind);
    self->section = g_strdup(address.name);
    self->place = g_strdup(place);
    build(self);
    object_listen(session->project, "changed", G_CALLBACK(on_project_changed), self);
    return GTK_WIDGET(self);
}

bool flexure_form_focus(FlexureForm *self, const char *key)
{
    if (self->rebuilding != 0) {
        g_clear_handle_id(&self->rebuilding, g_source_remove);
        build(self);
    }
    FlexureKeyRow *row = find_row(self, key);
    if (row != NULL && gtk_widget_is_ancestor(GTK_WIDGET(row), GTK_WIDGET(self->folded)))
        gtk_expander_set_expanded(self->expander, TRUE);
    if (row != NULL)
        flexure_key_row_focus(row);
    return row != NULL;
}

static void flexure_form_finalize(GObject *object)
{
    FlexureForm *self = FLEXURE_FORM(object);
    g_clear_handle_id(&self->rebuilding, g_source_remove);
    g_ptr_array_unref(self->rows);
    g_free(self->kind);
    g_free(self->section);
    g_free(self->place);
    g_free(self->layout);
    G_OBJECT_CLASS(flexure_form_parent_class)->finalize(object);
}

static void flexure_form_class_init(FlexureFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/form.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureForm, shown);
    gtk_widget_class_bind_template_child(widget_class, FlexureForm, expander);
    gtk_widget_class_bind_template_child(widget_class, FlexureForm, folded);
}

static void flexure_form_init(FlexureForm *self)
{
    self->rows = g_ptr_array_new();
    widget_init_template(self);
}
