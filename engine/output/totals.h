/* What passes through each boundary of a case: loads and reactions, heat and fluid. */
#pragma once

#include "model/physics.h"

#include <json-glib/json-glib.h>

/* Collective, while the results are prepared. docs/results.md lists the members. */
JsonObject *totals_describe(Physics *const *physics);
