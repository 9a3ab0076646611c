#include "pages/model/region_list.h"

#include "pages/model/regions.h"
#include "widgets/common.h"

enum {
    MOST_REGIONS = 40 /* an assembly of more is marked through its materials */
};

struct _FlexureRegionList {
    GtkBox parent_instance;
    GtkBox *rows;
    GtkLabel *interface;
    GtkButton *use;

    Session *session;
    GStrv regions;      /* of the rows */
    GPtrArray *toggles; /* borrowed: solid, then fluid, for each row */
    char *offered;      /* the interface's patches, as the key takes them */
    bool updating;
};

G_DEFINE_FINAL_TYPE(FlexureRegionList, flexure_region_list, GTK_TYPE_BOX)

static Medium medium_of_toggle(guint index)
{
    return index % 2 == 0 ? MEDIUM_SOLID : MEDIUM_FLUID;
}

static void show_media(FlexureRegionList *self)
{
    self->updating = true;
    for (guint index = 0; index < self->toggles->len; index++)
        gtk_toggle_button_set_active(self->toggles->pdata[index],
                                     regions_medium(self->session, self->regions[index / 2]) ==
                                         medium_of_toggle(index));
    self->updating = false;
}

static void on_toggled(FlexureRegionList *self, GtkToggleButton *toggle)
{
    guint index = 0;
    if (self->updating || !g_ptr_array_find(self->toggles, toggle, &index))
        return;
    if (gtk_toggle_button_get_active(toggle) &&
        regions_set_medium(self->session, self->regions[index / 2], medium_of_toggle(index)))
        widget_toast(self, _("A material that had no region left was removed"));
    show_media(self);
}

static void add_row(FlexureRegionList *self, const char *region)
{
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    GtkBox *pair = g_object_new(GTK_TYPE_BOX, "css-classes", (const char *[]){"linked", NULL}, NULL);
    gtk_box_append(row, g_object_new(GTK_TYPE_LABEL, "label", region, "xalign", 0.0, "hexpand", TRUE,
                                     "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    for (int fluid = 0; fluid < 2; fluid++) {
        GtkWidget *toggle = gtk_toggle_button_new_with_label(fluid ? _("Fluid") : _("Solid"));
        g_autofree char *name = g_strdup_printf(fluid ? _("%s is fluid") : _("%s is solid"), region);
        widget_set_name(toggle, name);
        object_listen(toggle, "toggled", G_CALLBACK(on_toggled), self);
        gtk_box_append(pair, toggle);
        g_ptr_array_add(self->toggles, toggle);
    }
    gtk_box_append(row, GTK_WIDGET(pair));
    gtk_box_append(self->rows, GTK_WIDGET(row));
}

static void offer_interface(FlexureRegionList *self)
{
    g_autoptr(FaceSet) faces = regions_interface(self->session);
    g_auto(GStrv) patches = regions_interface_patches(self->session, faces);
    int count = 0;
    for (int face = 0; face < preview_mesh_face_count(flexure_preview_mesh(self->session->preview)); face++)
        count += face_set_contains(faces, face);

    g_autofree char *found =
        g_strdup_printf(ngettext("The fluid meets the solid at %d face, which is coupled.",
                                 "The fluid meets the solid at %d faces, which are coupled.", count),
                        count);
    gtk_label_set_text(self->interface, count > 0
                                            ? found
                                            : _("The fluid and the solid share no faces. They are coupled "
                                                "wherever they lie against each other."));
    g_free(self->offered);
    self->offered = syntax_join_names((const char *const *)patches);
    g_autofree char *label = g_strdup_printf(_("Use “%s” as the Interface"), self->offered);
    gtk_button_set_label(self->use, label);
    widget_set_name(self->use, label);
    gtk_widget_set_visible(GTK_WIDGET(self->use),
                           *patches != NULL && g_strcmp0(edits_get(self->session->project,
                                                                   (Address){"coupling", ""}, "interface"),
                                                         self->offered) != 0);
}

static void update(FlexureRegionList *self)
{
    const MeshFacts *facts = flexure_preview_facts(self->session->preview);
    const guint count = facts != NULL ? g_strv_length(facts->regions) : 0;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 1 && count <= MOST_REGIONS);
    if (facts == NULL || !gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    if (self->regions == NULL ||
        !g_strv_equal((const char *const *)self->regions, (const char *const *)facts->regions)) {
        g_strfreev(self->regions);
        self->regions = g_strdupv(facts->regions);
        g_ptr_array_set_size(self->toggles, 0);
        box_clear(self->rows);
        for (char **region = self->regions; *region != NULL; region++)
            add_row(self, *region);
    }
    show_media(self);

    const bool coupled = case_is_coupled(flexure_project_case(self->session->project));
    gtk_widget_set_visible(GTK_WIDGET(self->interface), coupled);
    gtk_widget_set_visible(GTK_WIDGET(self->use), FALSE);
    if (coupled)
        offer_interface(self);
}

static void on_use(FlexureRegionList *self)
{
    g_autofree char *patches = g_strdup(self->offered);
    edits_set(self->session->project, (Address){"coupling", ""}, "interface", patches);
}

GtkWidget *flexure_region_list_new(Session *session)
{
    FlexureRegionList *self = g_object_new(FLEXURE_TYPE_REGION_LIST, NULL);
    self->session = session;
    object_listen(session->project, "changed", G_CALLBACK(update), self);
    object_listen(session->preview, "changed", G_CALLBACK(update), self);
    update(self);
    return GTK_WIDGET(self);
}

static void flexure_region_list_finalize(GObject *object)
{
    FlexureRegionList *self = FLEXURE_REGION_LIST(object);
    g_strfreev(self->regions);
    g_ptr_array_unref(self->toggles);
    g_free(self->offered);
    G_OBJECT_CLASS(flexure_region_list_parent_class)->finalize(object);
}

static void flexure_region_list_class_init(FlexureRegionListClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_region_list_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/region-list.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureRegionList, rows);
    gtk_widget_class_bind_template_child(widget_class, FlexureRegionList, interface);
    gtk_widget_class_bind_template_child(widget_class, FlexureRegionList, use);
    gtk_widget_class_bind_template_callback(widget_class, on_use);
}

static void flexure_region_list_init(FlexureRegionList *self)
{
    self->toggles = g_ptr_array_new();
    widget_init_template(self);
}
