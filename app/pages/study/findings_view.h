/* What the studies in the results folder have found: a list, and the plot of its chosen row. */
#pragma once

#include "pages/session.h"
#include "post/study/findings.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_FINDINGS_VIEW (flexure_findings_view_get_type())
G_DECLARE_FINAL_TYPE(FlexureFindingsView, flexure_findings_view, FLEXURE, FINDINGS_VIEW, GtkBox)

void flexure_findings_view_attach(FlexureFindingsView *self, Session *session);

/* Reads the study again. */
void flexure_findings_view_show(FlexureFindingsView *self, StudyKind kind);
