/* A case's physics, set up on its mesh and stepped through time. Every function with an error is collective.
 */
#pragma once

#include "model/physics.h"
#include "output/monitors.h"
#include "physics/solid/modes.h"

typedef struct {
    Model *model;                                    /* the solid's, if a fluid is coupled to it */
    Physics *heat, *pore, *solid, *coupling, *fluid; /* or NULL */
    Physics *physics[5];                             /* those that there are, NULL-ended */
    Monitors *monitors;
    Modes modes;
    int step_count;
    double part; /* the fraction of a step that the solid tries next */
} Simulation;

bool case_has_physics(const Case *problem);

/* Takes the whole mesh, which only rank 0 has. */
Simulation *simulation_new(const Case *problem, Mesh *whole, Listener listener, GError **error);
void simulation_free(Simulation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Simulation, simulation_free)

/* Of the whole mesh. */
int simulation_cell_count(const Simulation *self);

/* The time at the end of a step; steps count from 1. */
double simulation_time(const Simulation *self, int step);

/* Before the first step: evaluates the conditions at its end and at the last one's, to find faults early. */
bool simulation_try_loads(Simulation *self, GError **error);
bool simulation_advance(Simulation *self, int step, GError **error);
/* Once the history at the end of this step has been read. */
bool simulation_resume(Simulation *self, int step, GError **error);
