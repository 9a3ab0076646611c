/* The steps of setting up a case, each marked as complete, missing or wrong, with their sections. */
#pragma once

#include "pages/session.h"

#include <adwaita.h>

#define FLEXURE_TYPE_OUTLINE (flexure_outline_get_type())
G_DECLARE_FINAL_TYPE(FlexureOutline, flexure_outline, FLEXURE, OUTLINE, AdwBin)

void flexure_outline_attach(FlexureOutline *self, Session *session);
void flexure_outline_select(FlexureOutline *self, const char *place);
