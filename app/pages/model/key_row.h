/* The field of one key, made from its declaration, with its unit, default, help and error. */
#pragma once

#include "pages/session.h"

#define FLEXURE_TYPE_KEY_ROW (flexure_key_row_get_type())
G_DECLARE_FINAL_TYPE(FlexureKeyRow, flexure_key_row, FLEXURE, KEY_ROW, GtkBox)

/* A parameter has no declaration: its key is NULL and it has only a name. */
GtkWidget *flexure_key_row_new(Session *session, Address address, const Key *key, const char *name);
const char *flexure_key_row_key(FlexureKeyRow *self);
void flexure_key_row_focus(FlexureKeyRow *self);
