#include "widgets/markdown.h"

#include "widgets/common.h"

enum {
    NARROW_CELL = 12, /* characters: a table's cell with twice as many or more is at least this wide */
    WIDE_CELL = 72,
    PICTURE_HEIGHT = 360 /* pixels */
};

typedef struct {
    char **line;
    const char *folder;
    GCallback on_link;
    gpointer data;
} Reader;

static char *inline_markup(const char *text);

static gboolean replace_span(const GMatchInfo *match, GString *markup, gpointer data)
{
    g_autofree char *code = g_match_info_fetch_named(match, "code");
    g_autofree char *target = g_match_info_fetch_named(match, "target");
    g_autofree char *inner = g_match_info_fetch_named(match, "inner");
    g_autofree char *whole = g_match_info_fetch(match, 0);
    g_autofree char *content = inner != NULL ? inline_markup(inner) : NULL;

    if (*whole == '`')
        g_string_append_printf(markup, "<tt>%s</tt>", code);
    else if (*whole == '[')
        g_string_append_printf(markup, "<a href=\"%s\">%s</a>", target, content);
    else
        g_string_append_printf(markup, whole[1] == '*' ? "<b>%s</b>" : "<i>%s</i>", content);
    return FALSE;
}

/* Of text that is already escaped. */
static char *inline_markup(const char *text)
{
    static GRegex *spans;
    if (spans == NULL)
        spans = g_regex_new("`(?<code>[^`]+)`"
                            "|\\[(?<inner>(?:`[^`]+`|[^][`])+)\\]\\((?<target>[^) ]+)\\)"
                            "|\\*\\*(?<inner>[^*]+)\\*\\*"
                            "|\\*(?<inner>[^* ][^*]*)\\*",
                            G_REGEX_DUPNAMES, 0, NULL);
    return g_regex_replace_eval(spans, text, -1, 0, 0, replace_span, NULL, NULL);
}

static GtkWidget *prose_new(const Reader *reader, const char *text, const char *css_class)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_autofree char *markup = inline_markup(escaped);
    GtkWidget *label = text_label_new("", css_class);

    gtk_label_set_markup(GTK_LABEL(label), markup);
    gtk_label_set_yalign(GTK_LABEL(label), 0.0F);
    g_signal_connect(label, "activate-link", reader->on_link, reader->data);
    return label;
}

static char *anchor_of(const char *heading)
{
    GString *anchor = g_string_new(NULL);
    for (; *heading != '\0'; heading++)
        if (g_ascii_isalnum(*heading) || *heading == ' ' || *heading == '-')
            g_string_append_c(anchor, *heading == ' ' ? '-' : g_ascii_tolower(*heading));
    return g_string_free(anchor, FALSE);
}

static GtkWidget *read_heading(Reader *reader)
{
    const char *line = *reader->line++;
    const size_t level = strspn(line, "#");
    const char *title = line + strspn(line, "# ");
    GtkWidget *label = prose_new(reader, title, level == 1 ? "title-1" : level == 2 ? "title-3" : "heading");

    gtk_widget_set_margin_top(label, 12);
    g_object_set_data_full(G_OBJECT(label), "anchor", anchor_of(title), g_free);
    return label;
}

static bool is_fence(const char *line)
{
    return g_str_has_prefix(line, "```");
}

static GtkWidget *read_code(Reader *reader)
{
    const bool fenced = is_fence(*reader->line);
    g_autoptr(GString) code = g_string_new(NULL);

    for (reader->line += fenced;
         *reader->line != NULL && (fenced ? !is_fence(*reader->line) : **reader->line == ' '); reader->line++)
        g_string_append_printf(code, "%s\n", *reader->line);
    reader->line += fenced && *reader->line != NULL;

    GtkWidget *label = text_label_new(g_strchomp(code->str), "monospace");
    gtk_label_set_selectable(GTK_LABEL(label), TRUE);
    gtk_widget_set_margin_start(label, 18);
    return label;
}

static GtkWidget *read_table(Reader *reader)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 4, NULL);

    for (int row = 0; *reader->line != NULL && **reader->line == '|'; reader->line++) {
        if (g_str_has_prefix(*reader->line, "| ---"))
            continue;
        g_auto(GStrv) cells = g_regex_split_simple("(?<!\\\\)\\|", *reader->line + 1, 0, 0);
        int column = 0;
        for (; cells[column] != NULL && cells[column + 1] != NULL; column++) {
            g_autoptr(GString) text = g_string_new(g_strstrip(cells[column]));
            g_string_replace(text, "\\|", "|", 0);
            GtkWidget *cell = prose_new(reader, text->str, row == 0 ? "heading" : NULL);
            gtk_label_set_width_chars(GTK_LABEL(cell), (int)MIN(text->len / 2, NARROW_CELL));
            gtk_label_set_max_width_chars(GTK_LABEL(cell), WIDE_CELL);
            gtk_grid_attach(GTK_GRID(grid), cell, column, row, 1, 1);
        }
        gtk_grid_attach(GTK_GRID(grid), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), 0, row + 1,
                        MAX(column, 1), 1);
        row += 2;
    }
    return grid;
}

static GtkWidget *read_picture(Reader *reader)
{
    g_auto(GStrv) parts = g_strsplit(*reader->line++ + strlen("!["), "](", 2);
    g_autofree char *name = parts[0] && parts[1] ? g_strndup(parts[1], strcspn(parts[1], ")")) : NULL;
    g_autofree char *path = g_build_filename(reader->folder, name, NULL);
    GtkWidget *picture = gtk_picture_new_for_filename(path);

    gtk_picture_set_alternative_text(GTK_PICTURE(picture), parts[0]);
    gtk_widget_set_size_request(picture, -1, PICTURE_HEIGHT);
    return picture;
}

static bool starts_item(const char *line)
{
    const size_t digits = strspn(line, "0123456789");
    return g_str_has_prefix(line, "- ") || (digits == 1 && g_str_has_prefix(line + digits, ". "));
}

static GtkWidget *read_paragraph(Reader *reader)
{
    g_autoptr(GString) text = g_string_new(NULL);
    do {
        g_string_append_printf(text, "%s ", g_strstrip(*reader->line++));
    } while (*reader->line != NULL && **reader->line != '\0' && !starts_item(*reader->line));
    if (g_str_has_prefix(text->str, "- "))
        g_string_replace(text, "-", "•", 1);
    return prose_new(reader, g_strchomp(text->str), NULL);
}

static GtkWidget *read_block(Reader *reader)
{
    const char *line = *reader->line;
    if (*line == '#')
        return read_heading(reader);
    if (*line == '|')
        return read_table(reader);
    if (is_fence(line) || g_str_has_prefix(line, "    "))
        return read_code(reader);
    return g_str_has_prefix(line, "![") ? read_picture(reader) : read_paragraph(reader);
}

GtkWidget *markdown_new(const char *text, const char *folder, GCallback on_link, gpointer data)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    Reader reader = {lines, folder, on_link, data};
    GtkWidget *page = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                                   "margin-start", 24, "margin-end", 24, "margin-bottom", 24, NULL);

    while (*reader.line != NULL) {
        if (**reader.line == '\0')
            reader.line++;
        else
            gtk_box_append(GTK_BOX(page), read_block(&reader));
    }
    return page;
}

GtkWidget *markdown_find_heading(GtkWidget *page, const char *anchor)
{
    GtkWidget *block = gtk_widget_get_first_child(page);
    while (block != NULL && g_strcmp0(g_object_get_data(G_OBJECT(block), "anchor"), anchor) != 0)
        block = gtk_widget_get_next_sibling(block);
    return block;
}
