/* Shows the part of Markdown that the manual uses: headings, paragraphs, lists, tables, code and pictures. */
#pragma once

#include <gtk/gtk.h>

/* Pictures are looked for in the folder. The callback handles each label's "activate-link". */
GtkWidget *markdown_new(const char *text, const char *folder, GCallback on_link, gpointer data);

/* The heading that a link's "#anchor" names, or NULL. */
GtkWidget *markdown_find_heading(GtkWidget *page, const char *anchor);
