/* A chamber is a body of fluid with no open boundary, and a wall that follows a solid. The flow cannot tell
 * its mean pressure, and its volume binds the solid, so the coupling finds both together. Collective. */
#pragma once

#include "physics/fluid/flow.h"

void chambers_find(Fluid *self);
/* In time, lets the net flow out of each body that is a chamber leak through its wet walls, and takes it from
 * net. */
void chambers_absorb_flux(Fluid *self, double *net);

/* The rest is for a coupling. */

/* Not collective. */
int fluid_chamber_count(const Physics *physics);

/* The mean pressure of each, Pa; the present solution takes it too. */
void fluid_set_chamber_pressures(Physics *physics, const double *pressures);

/* After a solve. For each, how much further out its wet walls must stand to hold its fluid, m, if they have
 * the displacement that the model has now. */
void fluid_chamber_shortfalls(const Physics *physics, double *distances);
