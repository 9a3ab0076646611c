#include "pages/start_page.h"

#include "document/library.h"
#include "widgets/common.h"

enum {
    MOST_RECENT = 6,
    PICTURE_WIDTH = 180,
    PICTURE_HEIGHT = 112
};

static const char CASE_TYPE[] = "application/x-flexure-case";

typedef struct {
    GPtrArray *items;
    GPtrArray *pictures; /* NULL where an item has none */
} Shelf;

struct _FlexureStartPage {
    GtkBox parent_instance;
    GtkFlowBox *examples, *starters;
    GtkListBox *recent;
    GtkWidget *recent_group;
    Shelf example_shelf, starter_shelf;
};

G_DEFINE_FINAL_TYPE(FlexureStartPage, flexure_start_page, GTK_TYPE_BOX)

void start_page_remember(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    const GtkRecentData data = {
        .mime_type = (char *)CASE_TYPE, .app_name = "Flexure", .app_exec = "flexure-gui %f"};
    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static int by_latest(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void show_recent(FlexureStartPage *self)
{
    GList *all = g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), by_latest);
    int count = 0;
    for (const GList *item = all; item != NULL && count < MOST_RECENT; item = item->next) {
        g_autofree char *path = g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        if (path == NULL || !g_str_equal(gtk_recent_info_get_mime_type(item->data), CASE_TYPE) ||
            !gtk_recent_info_exists(item->data))
            continue;
        g_autofree char *name = g_filename_display_basename(path);
        g_autofree char *folder = g_path_get_dirname(path);
        g_autofree char *shown_folder = g_filename_display_name(folder);
        GtkWidget *row = action_row_new(name, shown_folder, NULL);
        adw_action_row_set_title_lines(ADW_ACTION_ROW(row), 1);
        adw_action_row_set_subtitle_lines(ADW_ACTION_ROW(row), 1);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "^ay", path);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
        gtk_list_box_append(self->recent, row);
        count++;
    }
    gtk_widget_set_visible(self->recent_group, count > 0);
    g_list_free_full(all, (GDestroyNotify)gtk_recent_info_unref);
}

static Shelf read_shelf(const char *name)
{
    const Shelf shelf = {library_cases(name), g_ptr_array_new()};
    for (guint index = 0; index < shelf.items->len; index++) {
        g_autofree char *path =
            g_build_filename(((LibraryItem *)shelf.items->pdata[index])->path, "picture.png", NULL);
        g_ptr_array_add(shelf.pictures, gdk_texture_new_from_filename(path, NULL));
    }
    return shelf;
}

static void read_shelves(gpointer data)
{
    FlexureStartPage *self = data;
    self->example_shelf = read_shelf("examples");
    self->starter_shelf = read_shelf("starters");
}

static GtkWidget *card_new(const LibraryItem *item, GdkTexture *texture)
{
    GtkWidget *picture = texture != NULL ? gtk_picture_new_for_paintable(GDK_PAINTABLE(texture))
                                         : g_object_new(GTK_TYPE_IMAGE, "icon-name", "org.flexure.Flexure",
                                                        "pixel-size", 64, NULL);
    GtkWidget *frame = g_object_new(GTK_TYPE_OVERLAY, "width-request", PICTURE_WIDTH, "height-request",
                                    PICTURE_HEIGHT, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), picture);
    GtkWidget *title = text_label_new(item->title, NULL);
    g_object_set(title, "max-width-chars", 1, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, NULL);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(content), frame);
    gtk_box_append(GTK_BOX(content), title);

    GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", content, "css-classes",
                                   (const char *[]){"card", "example", NULL}, NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(card), "^ay", item->path);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(card), "win.open-copy");
    widget_set_name(card, item->title);
    return g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", card, "focusable", FALSE, NULL);
}

/* Empties the shelf into the box. */
static void show_shelf(GtkFlowBox *box, Shelf *shelf)
{
    for (guint index = 0; index < shelf->items->len; index++) {
        g_autoptr(GdkTexture) texture = shelf->pictures->pdata[index];
        gtk_flow_box_append(box, card_new(shelf->items->pdata[index], texture));
    }
    g_clear_pointer(&shelf->items, g_ptr_array_unref);
    g_clear_pointer(&shelf->pictures, g_ptr_array_unref);
}

static void show_shelves(gpointer owner, gpointer data)
{
    FlexureStartPage *self = owner;
    show_shelf(self->examples, &self->example_shelf);
    show_shelf(self->starters, &self->starter_shelf);
    show_recent(self);
}

GtkWidget *flexure_start_page_new(void)
{
    FlexureStartPage *self = g_object_new(FLEXURE_TYPE_START_PAGE, NULL);
    object_run_job(self, read_shelves, show_shelves, self);
    return GTK_WIDGET(self);
}

static void flexure_start_page_class_init(FlexureStartPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/start-page.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureStartPage, recent_group);
    gtk_widget_class_bind_template_child(widget_class, FlexureStartPage, recent);
    gtk_widget_class_bind_template_child(widget_class, FlexureStartPage, starters);
    gtk_widget_class_bind_template_child(widget_class, FlexureStartPage, examples);
}

static void flexure_start_page_init(FlexureStartPage *self)
{
    widget_init_template(self);
}
