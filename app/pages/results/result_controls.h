/* The sidebar of the Results page, which edits the presenter's view. */
#pragma once

#include "pages/session.h"

#include <adwaita.h>

#define FLEXURE_TYPE_RESULT_CONTROLS (flexure_result_controls_get_type())
G_DECLARE_FINAL_TYPE(FlexureResultControls, flexure_result_controls, FLEXURE, RESULT_CONTROLS, AdwBin)

void flexure_result_controls_attach(FlexureResultControls *self, Session *session);
