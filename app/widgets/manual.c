#include "widgets/manual.h"

#include "base/installation.h"
#include "widgets/common.h"
#include "widgets/markdown.h"

static const char FIRST_PAGE[] = "index.md";

#define FLEXURE_TYPE_MANUAL flexure_manual_get_type()
G_DECLARE_FINAL_TYPE(FlexureManual, flexure_manual, FLEXURE, MANUAL, AdwWindow)

struct _FlexureManual {
    AdwWindow parent_instance;
    GtkEditable *search;
    GtkListBox *pages; /* each row has the "file" and the "text" of its page */
    GtkScrolledWindow *scroller;
    GtkViewport *viewport;
    char *folder;
    char *anchor; /* to scroll to, once the page has been laid out */
};

G_DEFINE_FINAL_TYPE(FlexureManual, flexure_manual, ADW_TYPE_WINDOW)

static const char *row_data(GtkListBoxRow *row, const char *key)
{
    return g_object_get_data(G_OBJECT(row), key);
}

static GtkListBoxRow *row_of(FlexureManual *self, const char *file)
{
    GtkListBoxRow *row = NULL;
    for (int index = 0; (row = gtk_list_box_get_row_at_index(self->pages, index)) != NULL; index++)
        if (g_str_equal(row_data(row, "file"), file))
            break;
    return row;
}

static gboolean scroll_to_anchor(GtkWidget *page, GdkFrameClock *clock, gpointer data)
{
    FlexureManual *self = data;
    GtkWidget *heading = self->anchor != NULL ? markdown_find_heading(page, self->anchor) : NULL;
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, 0, 0);

    if (gtk_widget_get_height(page) == 0)
        return G_SOURCE_CONTINUE;
    if (heading == NULL || gtk_widget_compute_bounds(heading, page, &bounds))
        gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), bounds.origin.y);
    g_clear_pointer(&self->anchor, g_free);
    return G_SOURCE_REMOVE;
}

static gboolean on_link(GtkLabel *label, const char *address, FlexureManual *self)
{
    if (g_uri_peek_scheme(address) != NULL)
        return FALSE;

    g_auto(GStrv) parts = g_strsplit(address, "#", 2);
    GtkListBoxRow *row = row_of(self, parts[0]);
    g_free(self->anchor);
    self->anchor = g_strdup(parts[1]);
    if (row != NULL && !gtk_list_box_row_is_selected(row)) {
        /* Changing the page frees the label, which is still handling the click. */
        g_idle_add_once(g_object_unref, g_object_ref(gtk_viewport_get_child(self->viewport)));
        gtk_list_box_select_row(self->pages, row);
    } else {
        scroll_to_anchor(gtk_viewport_get_child(self->viewport), NULL, self);
    }
    return TRUE;
}

static void on_page_selected(FlexureManual *self, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    GtkWidget *page = markdown_new(row_data(row, "text"), self->folder, G_CALLBACK(on_link), self);
    gtk_viewport_set_child(self->viewport, page);
    gtk_widget_add_tick_callback(page, scroll_to_anchor, self, NULL);
}

/* In any letter case, and across the ends of lines. */
static gboolean has_searched_text(GtkListBoxRow *row, gpointer search)
{
    g_autofree char *text = g_strdelimit(g_utf8_casefold(row_data(row, "text"), -1), "\n", ' ');
    g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(search), -1);
    return strstr(text, g_strstrip(wanted)) != NULL;
}

static int compare_pages(GtkListBoxRow *a, GtkListBoxRow *b, gpointer data)
{
    const int first =
        g_str_equal(row_data(b, "file"), FIRST_PAGE) - g_str_equal(row_data(a, "file"), FIRST_PAGE);
    return first != 0 ? first : g_ascii_strcasecmp(row_data(a, "text"), row_data(b, "text"));
}

static void add_page(FlexureManual *self, const char *file)
{
    g_autofree char *path = g_build_filename(self->folder, file, NULL);
    g_autofree char *bytes = NULL;
    if (!g_str_has_suffix(file, ".md") || !g_file_get_contents(path, &bytes, NULL, NULL))
        return;

    char *text = g_utf8_make_valid(bytes, -1);
    const char *start = text + strspn(text, "# ");
    g_autofree char *title = g_strndup(start, strcspn(start, "\n"));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", text_label_new(title, NULL), NULL);
    widget_set_name(row, title);
    g_object_set_data_full(G_OBJECT(row), "file", g_strdup(file), g_free);
    g_object_set_data_full(G_OBJECT(row), "text", text, g_free);
    gtk_list_box_append(self->pages, row);
}

static void flexure_manual_finalize(GObject *object)
{
    FlexureManual *self = FLEXURE_MANUAL(object);
    g_free(self->folder);
    g_free(self->anchor);
    G_OBJECT_CLASS(flexure_manual_parent_class)->finalize(object);
}

static void flexure_manual_class_init(FlexureManualClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_manual_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/manual.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureManual, search);
    gtk_widget_class_bind_template_child(widget_class, FlexureManual, pages);
    gtk_widget_class_bind_template_child(widget_class, FlexureManual, scroller);
    gtk_widget_class_bind_template_child(widget_class, FlexureManual, viewport);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void flexure_manual_init(FlexureManual *self)
{
    widget_init_template(self);
    self->folder = installation_path(INSTALLED_MANUAL);
    gtk_list_box_set_sort_func(self->pages, compare_pages, NULL, NULL);
    gtk_list_box_set_filter_func(self->pages, has_searched_text, self->search, NULL);
    object_listen(self->search, "search-changed", G_CALLBACK(gtk_list_box_invalidate_filter), self->pages);
    object_listen(self->pages, "row-selected", G_CALLBACK(on_page_selected), self);

    g_autoptr(GDir) folder = g_dir_open(self->folder, 0, NULL);
    for (const char *file = NULL; folder != NULL && (file = g_dir_read_name(folder)) != NULL;)
        add_page(self, file);
    gtk_list_box_select_row(self->pages, row_of(self, FIRST_PAGE));
}

void manual_show(GtkWindow *parent)
{
    static FlexureManual *kept; /* closing only hides it */
    FlexureManual *self = kept != NULL ? kept : g_object_new(FLEXURE_TYPE_MANUAL, NULL);
    if (row_of(self, FIRST_PAGE) != NULL) {
        kept = self;
        gtk_window_present(GTK_WINDOW(self));
        return;
    }
    g_autofree char *message = g_strdup_printf(_("Its pages are not in %s."), self->folder);
    gtk_window_destroy(GTK_WINDOW(self));
    widget_show_error(parent, _("The Manual Is Not Installed"), message);
}
