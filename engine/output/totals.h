/* What passes through each boundary of a case: loads and reactions, heat and fluid. */
#pragma once

#include "driver/simulation.h"

#include <json-glib/json-glib.h>

/* Collective, while the results are prepared. docs/results.md lists the members. */
JsonObject *totals_describe(const Simulation *simulation);
