/* The Reynolds number of a flow that is being set up. */
#pragma once

#include "pages/session.h"

/* In words, with the speed and length that it rests on. NULL while the case does not give one. */
char *reynolds_summary(const Session *session);
