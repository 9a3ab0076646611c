/* The page of the place that is chosen in the outline. */
#pragma once

#include "pages/session.h"

#include <adwaita.h>

#define FLEXURE_TYPE_INSPECTOR (flexure_inspector_get_type())
G_DECLARE_FINAL_TYPE(FlexureInspector, flexure_inspector, FLEXURE, INSPECTOR, AdwBin)

void flexure_inspector_attach(FlexureInspector *self, Session *session);

/* Puts the cursor in the key's field, if the page has one. */
void flexure_inspector_show(FlexureInspector *self, const char *place, const char *key);
