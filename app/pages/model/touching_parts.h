/* The parts of the model that touch, each pair with a choice between bonded and in contact. */
#pragma once

#include "pages/session.h"

#include <gtk/gtk.h>

/* It keeps up with the mesh and the case. */
GtkWidget *touching_parts_new(Session *session);

/* Where the two regions of a [contact] touch, or with no section where any do. Needs a model. */
FaceSet *touching_faces(const Session *session, Address address);
