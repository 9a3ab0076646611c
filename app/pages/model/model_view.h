/* The Model page: the mesh with the case drawn on it. Clicks pick the faces or points of the chosen section.
 */
#pragma once

#include "pages/session.h"

#include <adwaita.h>

#define FLEXURE_TYPE_MODEL_VIEW (flexure_model_view_get_type())
G_DECLARE_FINAL_TYPE(FlexureModelView, flexure_model_view, FLEXURE, MODEL_VIEW, AdwBin)

void flexure_model_view_attach(FlexureModelView *self, Session *session);
void flexure_model_view_show(FlexureModelView *self, const char *place, bool worst_cells);
