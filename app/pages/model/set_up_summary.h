/* What the physics have to say of a case that is being set up, such as its Reynolds number. */
#pragma once

#include "pages/session.h"

/* A line for each that says something. NULL while there is no mesh. */
char *set_up_summary(const Session *session);
