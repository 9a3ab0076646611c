/* Chooses among the shapes of vibration and buckling, and makes the chosen one swing. */
#pragma once

#include "pages/session.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_MODE_BAR (flexure_mode_bar_get_type())
G_DECLARE_FINAL_TYPE(FlexureModeBar, flexure_mode_bar, FLEXURE, MODE_BAR, GtkBox)

void flexure_mode_bar_attach(FlexureModeBar *self, Session *session);
