/* A cohesive surface: one constraint between each face and its twin. */
#pragma once

#include "physics/solid/contact/contact_surface.h"

extern const ContactSurfaceType crack_type;
