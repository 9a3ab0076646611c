/* Whether a run will fit in memory, judged before anything large is made. */
#pragma once

#include "driver/plan.h"

/* Collective; only rank 0 has the mesh. An error if the run cannot fit, and a warning if it hardly will. */
bool memory_check(const Case *problem, const Plan *plan, const Mesh *whole, Listener listener,
                  GError **error);
