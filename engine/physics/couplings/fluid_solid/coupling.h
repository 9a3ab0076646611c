/* Fluid-solid interaction. Each has its own model; the solid moves the fluid's walls, the fluid loads the
 * solid, and each step iterates until the two agree. All that takes an error is collective. */
#pragma once

#include "model/physics.h"
#include "physics/couplings/fluid_solid/interface.h"

/* Deals both sides of rank 0's interface out to all ranks, and creates the two physics. To the results and
 * checkpoints the coupling is a third, with no fields; it must be loaded before the fluid, and freed last. */
Physics *coupling_new(const Case *problem, Interface *interface, Listener listener, GError **error);
Physics *coupling_solid(const Physics *physics);
Physics *coupling_fluid(const Physics *physics);

/* Loads, solves and accepts a whole step, in parts where max-courant or a failure asks for it. */
bool coupling_advance(Physics *physics, Step step, GError **error);

typedef struct {
    const char *method;
    int iterations; /* with those of the parts that failed */
    int most;       /* in one part */
    int parts, retries;
} CouplingEffort;

CouplingEffort coupling_effort(const Physics *physics);
