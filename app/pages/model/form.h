/* The fields of one section that belong on one page, in the schema's groups. Rare ones are folded away. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_FORM (flexure_form_get_type())
G_DECLARE_FINAL_TYPE(FlexureForm, flexure_form, FLEXURE, FORM, GtkBox)

GtkWidget *flexure_form_new(Session *session, Address address, const char *place);

/* Returns whether the form has the key. */
bool flexure_form_focus(FlexureForm *self, const char *key);

/* Whether sections of the kind take a few of their keys, as against most. Those not in use are folded. */
bool form_takes_few_keys(const char *kind);

bool group_has_required_key(const KeyGroup *group);
