/* Which faces of the fluid and of the solid make the interface, and whether the case agrees with that. */
#pragma once

#include "case/case.h"
#include "physics/couplings/fluid_solid/boundary_search.h"

/* Marks those that [coupling] names, or else all that lie against the other side. False after a problem. */
bool wet_faces_mark(const Case *problem, BoundarySearch *fluid, BoundarySearch *solid, Problems *problems);
