/* Asks for a size, and writes the view as a PNG picture or all the steps as an Ogg Theora film. */
#pragma once

#include "pages/session.h"
#include "widgets/viewport.h"

#define FLEXURE_TYPE_EXPORT_DIALOG (flexure_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(FlexureExportDialog, flexure_export_dialog, FLEXURE, EXPORT_DIALOG, AdwWindow)

void flexure_export_dialog_present(Session *session, FlexureViewport *viewport, bool animation);
