/* The form of an unnamed section under its title, with a switch if its presence has a meaning. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_SECTION_SWITCH (flexure_section_switch_get_type())
G_DECLARE_FINAL_TYPE(FlexureSectionSwitch, flexure_section_switch, FLEXURE, SECTION_SWITCH, GtkBox)

GtkWidget *flexure_section_switch_new(Session *session, const SectionKind *kind, GtkWidget *form);
