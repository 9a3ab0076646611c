/* A bonded contact: faces that touch at the start stay together, though their meshes do not match. */
#pragma once

#include "physics/solid/contact/contact_surface.h"

extern const ContactSurfaceType tie_type;
