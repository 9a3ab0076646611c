#include "pages/model/name_menu.h"

#include "pages/model/patches.h"
#include "widgets/common.h"

enum {
    TALLEST_LIST = 320
};

typedef struct {
    Session *session;
    const Key *key;
    GtkEntry *entry;
} Offer;

static GStrv offered_names(const Offer *offer)
{
    const MeshFacts *facts = flexure_preview_facts(offer->session->preview);
    if (offer->key->type == KEY_UNIT)
        return g_strsplit("m cm mm um in ft", " ", -1);
    if (offer->key->type == KEY_PATCH)
        return patches_known(offer->session);
    return facts != NULL ? g_strdupv(facts->regions) : g_new0(char *, 1);
}

static void on_toggled(GtkWidget *toggled, const Offer *offer)
{
    const bool several = offer->key->flags & KEY_LIST;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (GtkWidget *check = gtk_widget_get_first_child(gtk_widget_get_parent(toggled)); check != NULL;
         check = gtk_widget_get_next_sibling(check))
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)) && (several || check == toggled))
            g_strv_builder_add(builder, gtk_check_button_get_label(GTK_CHECK_BUTTON(check)));
    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *text = syntax_join_names((const char *const *)names);
    gtk_editable_set_text(GTK_EDITABLE(offer->entry), text);
    if (!several)
        gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(toggled, GTK_TYPE_POPOVER)));
}

static void fill_popover(GtkMenuButton *button, gpointer data)
{
    const Offer *offer = data;
    const char *typed = gtk_editable_get_text(GTK_EDITABLE(offer->entry));
    const bool has_default = offer->key->fallback != NULL || (offer->key->flags & KEY_DEFAULTS_TO_NAME);
    g_auto(GStrv) chosen = syntax_split_names(
        *typed == '\0' && has_default ? gtk_entry_get_placeholder_text(offer->entry) : typed);
    g_auto(GStrv) names = offered_names(offer);
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (char **name = names; *name != NULL; name++) {
        GtkWidget *check = gtk_check_button_new_with_label(*name);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    g_strv_contains((const char *const *)chosen, *name));
        g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), data);
        gtk_box_append(GTK_BOX(list), check);
    }
    if (names[0] == NULL)
        gtk_box_append(GTK_BOX(list), gtk_label_new(_("The mesh has no names to offer.")));
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "propagate-natural-height", TRUE, "max-content-height", TALLEST_LIST, NULL);
    gtk_popover_set_child(gtk_menu_button_get_popover(button), scroller);
}

GtkWidget *name_menu_new(Session *session, const Key *key, GtkEntry *entry)
{
    Offer *offer = g_new(Offer, 1);
    *offer = (Offer){session, key, entry};
    g_autofree char *name = g_strdup_printf("%s: %s", _(key->label), _("choose from a list"));
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "popover", gtk_popover_new(), "tooltip-text", name, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), fill_popover, offer, g_free);
    widget_set_name(button, name);
    return button;
}
