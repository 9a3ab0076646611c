/* Marks the regions of the mesh as solid or fluid, and offers the interface between them. */
#pragma once

#include "pages/session.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_REGION_LIST (flexure_region_list_get_type())
G_DECLARE_FINAL_TYPE(FlexureRegionList, flexure_region_list, FLEXURE, REGION_LIST, GtkBox)

/* It hides itself unless the mesh has several regions. */
GtkWidget *flexure_region_list_new(Session *session);
