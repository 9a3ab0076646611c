#include "pages/model/text_page.h"

#include "widgets/common.h"

#include <gtksourceview/gtksource.h>

enum {
    MOST_LISTED_PROBLEMS = 4
};

struct _FlexureTextPage {
    GtkBox parent_instance;
    GtkTextView *view;
    GtkLabel *problems;
    GtkTextBuffer *buffer;
    GtkTextTag *wrong;
    Session *session;
    bool syncing;
};

G_DEFINE_FINAL_TYPE(FlexureTextPage, flexure_text_page, GTK_TYPE_BOX)

static char *buffer_text(FlexureTextPage *self)
{
    char *text = NULL;
    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

/* Replaces only the part that differs, so that the cursor and the scroll position stay. */
static void show_text(FlexureTextPage *self, const char *text)
{
    g_autofree char *old = buffer_text(self);
    const char *old_start = old;
    const char *start = text;
    for (; *start != '\0' && g_utf8_get_char(start) == g_utf8_get_char(old_start);
         start = g_utf8_next_char(start))
        old_start = g_utf8_next_char(old_start);
    const char *old_end = old + strlen(old);
    const char *end = text + strlen(text);
    for (; end > start && old_end > old_start &&
           g_utf8_get_char(g_utf8_prev_char(end)) == g_utf8_get_char(g_utf8_prev_char(old_end));
         end = g_utf8_prev_char(end))
        old_end = g_utf8_prev_char(old_end);

    GtkTextIter from;
    GtkTextIter to;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &from, (int)g_utf8_pointer_to_offset(old, old_start));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &to, (int)g_utf8_pointer_to_offset(old, old_end));
    self->syncing = true;
    gtk_text_buffer_delete(self->buffer, &from, &to);
    gtk_text_buffer_insert(self->buffer, &from, start, (int)(end - start));
    self->syncing = false;
}

static void mark_problems(FlexureTextPage *self)
{
    GtkTextIter from;
    GtkTextIter to;
    gtk_text_buffer_get_bounds(self->buffer, &from, &to);
    gtk_text_buffer_remove_tag(self->buffer, self->wrong, &from, &to);
    const Problems *problems = flexure_project_problems(self->session->project);
    g_autoptr(GString) list = g_string_new(NULL);
    for (int index = 0; index < problems_count(problems); index++) {
        const Problem *problem = problems_nth(problems, index);
        g_auto(EngineDiagnostic) diagnostic = engine_diagnostic_parse(problem->text);
        if (index < MOST_LISTED_PROBLEMS && problem->line > 0)
            g_string_append_printf(list, _("Line %d: "), problem->line);
        if (index < MOST_LISTED_PROBLEMS)
            g_string_append_printf(list, "%s\n", diagnostic.message);
        if (problem->line > 0 && problem->severity == PROBLEM_ERROR) {
            gtk_text_buffer_get_iter_at_line(self->buffer, &from, problem->line - 1);
            gtk_text_buffer_get_iter_at_line(self->buffer, &to, problem->line);
            gtk_text_buffer_apply_tag(self->buffer, self->wrong, &from, &to);
        }
    }
    gtk_label_set_text(self->problems, g_strchomp(list->str));
    gtk_widget_set_visible(GTK_WIDGET(self->problems), problems_count(problems) > 0);
}

static void update(FlexureTextPage *self)
{
    if (!self->syncing)
        show_text(self, document_text(flexure_project_document(self->session->project)));
    mark_problems(self);
}

static void on_typed(FlexureTextPage *self)
{
    if (self->syncing)
        return;
    g_autofree char *text = buffer_text(self);
    self->syncing = true;
    document_set_text(flexure_project_document(self->session->project), text);
    flexure_project_commit(self->session->project, "text");
    self->syncing = false;
}

static void follow_style(FlexureTextPage *self)
{
    const char *name =
        adw_style_manager_get_dark(adw_style_manager_get_default()) ? "Adwaita-dark" : "Adwaita";
    gtk_source_buffer_set_style_scheme(
        GTK_SOURCE_BUFFER(self->buffer),
        gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(), name));
}

static GtkSourceLanguage *case_language(void)
{
    static GtkSourceLanguageManager *manager;
    if (manager == NULL) {
        manager = gtk_source_language_manager_new();
        gtk_source_language_manager_append_search_path(manager, "resource://" RESOURCE_PATH "/syntax/");
    }
    return gtk_source_language_manager_get_language(manager, "flexure");
}

/* Reading the languages and colour schemes takes a while, so it waits until the page is first seen. */
static void on_realize(FlexureTextPage *self)
{
    gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(self->buffer), case_language());
    object_listen(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_style), self);
    follow_style(self);
}

void flexure_text_page_attach(FlexureTextPage *self, Session *session)
{
    self->session = session;
    self->buffer = gtk_text_view_get_buffer(self->view);
    self->wrong = gtk_text_buffer_create_tag(self->buffer, NULL, "underline", PANGO_UNDERLINE_ERROR, NULL);
    gtk_text_buffer_set_enable_undo(self->buffer, FALSE);
    update(self);
    flexure_text_page_show_line(self, 1);
    object_listen(self->buffer, "changed", G_CALLBACK(on_typed), self);
    object_listen(session->project, "changed", G_CALLBACK(update), self);
}

void flexure_text_page_show_line(FlexureTextPage *self, int line)
{
    GtkTextIter start;
    gtk_text_buffer_get_iter_at_line(self->buffer, &start, MAX(line, 1) - 1);
    gtk_text_buffer_place_cursor(self->buffer, &start);
    gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(self->buffer), 0.2, FALSE, 0, 0);
}

static void flexure_text_page_class_init(FlexureTextPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    g_type_ensure(GTK_SOURCE_TYPE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/text-page.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureTextPage, view);
    gtk_widget_class_bind_template_child(widget_class, FlexureTextPage, problems);
    gtk_widget_class_bind_template_callback(widget_class, on_realize);
}

static void flexure_text_page_init(FlexureTextPage *self)
{
    widget_init_template(self);
}
