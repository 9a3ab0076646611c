/* Whether a run will fit in memory, judged before anything large is made. */
#pragma once

#include "model/model.h"

/* Collective; only rank 0 has the mesh. An error if the run cannot fit, and a warning if it hardly will. */
bool memory_check(const Case *problem, const Mesh *whole, Listener listener, GError **error);
