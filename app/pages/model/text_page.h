/* The case as highlighted text, in step with the forms. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_TEXT_PAGE (flexure_text_page_get_type())
G_DECLARE_FINAL_TYPE(FlexureTextPage, flexure_text_page, FLEXURE, TEXT_PAGE, GtkBox)

void flexure_text_page_attach(FlexureTextPage *self, Session *session);

/* Lines count from 1. */
void flexure_text_page_show_line(FlexureTextPage *self, int line);
