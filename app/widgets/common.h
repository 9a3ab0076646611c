/* Small pieces of interface that several parts of the app use. */
#pragma once

#include "document/objects.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#define RESOURCE_PATH "/org/flexure/Flexure"

/* Gives a control its accessible name. */
void widget_set_name(gpointer widget, const char *name);

/* Names each control under the widget after its tooltip, or its label less the mnemonic. */
void widget_name_controls(gpointer widget);

/* Builds a widget from its template and names its controls. */
void widget_init_template(gpointer widget);

void widget_set_class(gpointer widget, const char *css_class, bool on);
/* Shows a place in the outline and the inspector, and puts the cursor in a key's field unless that is "". */
void widget_go_to_place(gpointer widget, const char *place, const char *key);
void widget_toast(gpointer widget, const char *text);
void widget_show_error(gpointer widget, const char *heading, const char *message);
void box_clear(GtkBox *box);

/* A wrapping label that shows its text as it is, never as markup. */
GtkWidget *text_label_new(const char *text, const char *css_class);
GtkWidget *icon_button_new(const char *icon, const char *name);

GtkWidget *boxed_list_new(void);

/* A row that emits "activated", with an icon at its end unless that is NULL. Its texts show as they are. */
GtkWidget *action_row_new(const char *title, const char *subtitle, const char *icon);

/* Keeps the selected item if the items are the same. Returns whether they changed. */
bool drop_down_set_items(GtkDropDown *drop_down, const char *const *items);

typedef struct {
    const char *title;
    const char *save_as;     /* the name to offer; NULL: choose a file to open */
    const char *filter_name; /* or NULL */
    const char *const *suffixes;
} FileRequest;

/* Calls chosen(widget, path) unless the user cancels. */
void widget_choose_file(gpointer widget, const FileRequest *request,
                        void (*chosen)(gpointer widget, const char *path));
