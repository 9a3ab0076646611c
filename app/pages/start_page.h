/* What an empty window shows: ways to start a case, the examples, and the recent cases. */
#pragma once

#include <gtk/gtk.h>

#define FLEXURE_TYPE_START_PAGE (flexure_start_page_get_type())
G_DECLARE_FINAL_TYPE(FlexureStartPage, flexure_start_page, FLEXURE, START_PAGE, GtkBox)

GtkWidget *flexure_start_page_new(void);

/* Puts a case among the recent ones. */
void start_page_remember(const char *path);
