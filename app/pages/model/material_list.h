/* The library of materials, with a search. Choosing one copies it into the case. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_MATERIAL_LIST (flexure_material_list_get_type())
G_DECLARE_FINAL_TYPE(FlexureMaterialList, flexure_material_list, FLEXURE, MATERIAL_LIST, GtkBox)

GtkWidget *flexure_material_list_new(Session *session);
