/* Starts mesh studies, adaptation, sweeps and the lab report, and shows what they find. */
#pragma once

#include "pages/session.h"

#include <gtk/gtk.h>

#define FLEXURE_TYPE_STUDY_PAGE (flexure_study_page_get_type())
G_DECLARE_FINAL_TYPE(FlexureStudyPage, flexure_study_page, FLEXURE, STUDY_PAGE, GtkBox)

void flexure_study_page_attach(FlexureStudyPage *self, Session *session);

void flexure_study_page_check_accuracy(FlexureStudyPage *self);

/* Asks for the file first. */
void flexure_study_page_write_report(FlexureStudyPage *self);
