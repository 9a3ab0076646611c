/* A button that offers the patches, regions or units that a key may name, and types them into its entry. */
#pragma once

#include "pages/session.h"

GtkWidget *name_menu_new(Session *session, const Key *key, GtkEntry *entry);
