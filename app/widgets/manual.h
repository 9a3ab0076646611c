/* The window that shows the manual, so that reading it needs no browser and no network. */
#pragma once

#include <gtk/gtk.h>

/* Opens it, or raises the one that is open. The parent gets the error if the pages are missing. */
void manual_show(GtkWindow *parent);
