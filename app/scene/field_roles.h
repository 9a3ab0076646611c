/* What the declarations of the physics and analyses say of a field, in a form that the C++ can read. */
#pragma once

#include <glib.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* Whether it is a shape of vibration or of buckling. */
bool field_is_mode(const char *name);
/* Whether it belongs to the fluid, or else the solid, of a coupled run. */
bool field_is_of_side(const char *name, bool fluid);

/* NULL-ended, in order of preference: the fields that are shown first, that move the points, and that
 * streamlines follow. */
const char *const *headline_fields(void);
const char *const *motion_fields(void);
const char *const *flow_fields(void);

G_END_DECLS
