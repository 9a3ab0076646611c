#include "pages/model/material_list.h"

#include "document/library.h"
#include "document/places.h"
#include "model/registry.h"
#include "pages/model/regions.h"
#include "widgets/common.h"

struct _FlexureMaterialList {
    GtkBox parent_instance;
    GtkEditable *search;
    GtkListBox *list;
    Session *session;
    GPtrArray *items;
};

G_DEFINE_FINAL_TYPE(FlexureMaterialList, flexure_material_list, GTK_TYPE_BOX)

static const char *property_of(const LibraryItem *item, const char *key)
{
    return document_get(item->document, library_material_section(item), key);
}

static const LibraryItem *item_of(FlexureMaterialList *self, GtkListBoxRow *row)
{
    return self->items->pdata[gtk_list_box_row_get_index(row)];
}

static bool is_wanted(FlexureMaterialList *self, Medium medium)
{
    return edits_index(self->session->project,
                       (Address){medium_physics(flexure_schema(), medium)->section.name, ""}) >= 0;
}

static gboolean is_listed(GtkListBoxRow *row, gpointer data)
{
    FlexureMaterialList *self = data;
    const LibraryItem *item = item_of(self, row);
    const bool any_medium = is_wanted(self, MEDIUM_SOLID) == is_wanted(self, MEDIUM_FLUID);
    return (item->own || any_medium || is_wanted(self, library_material_medium(item))) &&
           g_str_match_string(gtk_editable_get_text(self->search), item->title, TRUE);
}

/* A body of one region has room for only one material. */
static bool remove_only_material(const Session *session)
{
    const Case *problem_case = flexure_project_case(session->project);
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    if (case_count(problem_case, "material") != 1 || facts == NULL || g_strv_length(facts->regions) > 1)
        return false;
    const Address address = {"material", section_name(case_nth(problem_case, "material", 0))};
    document_remove_section(edits_document(session->project), edits_index(session->project, address));
    return true;
}

static void on_activated(FlexureMaterialList *self, GtkListBoxRow *row)
{
    const LibraryItem *item = item_of(self, row);
    const DocumentSection *material = document_section(item->document, library_material_section(item));
    if (remove_only_material(self->session))
        widget_toast(self, _("The earlier material was replaced"));
    g_autofree char *name = session_unused_name(self->session, "material", material->name);
    const Address address = {"material", name};
    document_add_section(edits_document(self->session->project), address.kind, name);
    for (const DocumentEntry *entry = material->entries; entry < material->entries + material->entry_count;
         entry++)
        if (schema_find_key(flexure_schema(), address.kind, entry->key) != NULL)
            edits_put(self->session->project, address, entry->key, entry->value);
    if (regions_hand_over(self->session, name, library_material_medium(item)))
        widget_toast(self, _("The earlier material was replaced"));
    flexure_project_commit(self->session->project, NULL);
    g_autofree char *place = place_of(address, NULL);
    widget_go_to_place(self, place, "");
}

static void on_search(FlexureMaterialList *self)
{
    gtk_list_box_invalidate_filter(self->list);
}

static void on_search_activated(FlexureMaterialList *self)
{
    GtkListBoxRow *row = NULL;
    for (int index = 0; (row = gtk_list_box_get_row_at_index(self->list, index)) != NULL; index++) {
        if (is_listed(row, self)) {
            on_activated(self, row);
            return;
        }
    }
}

static char *summary_of(const LibraryItem *item)
{
    GString *summary = g_string_new(item->own ? _("Yours") : NULL);
    const KeyGroup *law = library_material_law(item);
    const char *const telling[] = {law != NULL ? law->keys->name : NULL, "density"};
    for (size_t index = 0; index < G_N_ELEMENTS(telling); index++)
        if (telling[index] != NULL && property_of(item, telling[index]) != NULL)
            g_string_append_printf(summary, "%s%s", summary->len > 0 ? " · " : "",
                                   property_of(item, telling[index]));
    g_string_replace(summary, "^3", "³", 0);
    return g_string_free(summary, FALSE);
}

static void read_library(gpointer items)
{
    *(GPtrArray **)items = library_materials();
}

static void show_library(gpointer owner, gpointer items)
{
    FlexureMaterialList *self = owner;
    if (gtk_widget_get_root(owner) == NULL)
        return;
    for (guint index = 0; index < self->items->len; index++) {
        const LibraryItem *item = self->items->pdata[index];
        g_autofree char *summary = summary_of(item);
        gtk_list_box_append(self->list, action_row_new(item->title, summary, "list-add-symbolic"));
    }
    gtk_list_box_set_filter_func(self->list, is_listed, self, NULL);
}

GtkWidget *flexure_material_list_new(Session *session)
{
    FlexureMaterialList *self = g_object_new(FLEXURE_TYPE_MATERIAL_LIST, NULL);
    self->session = session;
    object_run_job(self, read_library, show_library, &self->items);
    return GTK_WIDGET(self);
}

static void flexure_material_list_finalize(GObject *object)
{
    g_ptr_array_unref(FLEXURE_MATERIAL_LIST(object)->items);
    G_OBJECT_CLASS(flexure_material_list_parent_class)->finalize(object);
}

static void flexure_material_list_class_init(FlexureMaterialListClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_material_list_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/material-list.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureMaterialList, search);
    gtk_widget_class_bind_template_child(widget_class, FlexureMaterialList, list);
    gtk_widget_class_bind_template_callback(widget_class, on_search);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_activated);
}

static void flexure_material_list_init(FlexureMaterialList *self)
{
    widget_init_template(self);
}
