/* The list of what may be added under a step, such as the supports and loads that the schema knows. */
#pragma once

#include "pages/session.h"

GtkWidget *additions_new(Session *session, const SectionKind *kind);
