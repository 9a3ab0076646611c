/* A value over time as a table, beside its plot. Each edit goes into the case at once. */
#pragma once

#include "pages/session.h"

#include <adwaita.h>

#define FLEXURE_TYPE_CURVE_EDITOR (flexure_curve_editor_get_type())
G_DECLARE_FINAL_TYPE(FlexureCurveEditor, flexure_curve_editor, FLEXURE, CURVE_EDITOR, AdwWindow)

void flexure_curve_editor_present(GtkWidget *parent, Session *session, Address address, const Key *key);
