/* The data of partitioned fluid-solid interaction. Each side has its own model; the solid moves the fluid's
 * walls, the fluid loads the solid, and each step iterates until the two agree. All that takes an error is
 * collective. */
#pragma once

#include "physics/couplings/fluid_solid/transfer.h"
#include "solvers/acceleration/accelerator.h"

enum {
    COUPLING_LEVELS = 3 /* of the past, that the predictor reads */
};

typedef struct {
    const char *method;
    int iterations; /* with those of the parts that failed */
    int most;       /* in one part */
    int parts, retries;
} CouplingEffort;

typedef struct {
    Physics physics;
    const Section *section;
    Model *fluid_model, *solid_model;
    Physics *fluid, *solid;
    Interface *interface; /* until the transfer is made from it */
    Transfer *transfer;
    Accelerator *accelerator;
    Listener listener;
    bool one_way;

    int chamber_count;
    double *compliances; /* m/Pa: how far each chamber's walls give way to its pressure */

    /* Displacements of the interface, followed by those that stand for the chambers' pressures. */
    int size;
    double *fluid_displacement;          /* d, of the fluid's walls */
    double *solid_displacement;          /* of the solid, under the force that d gives */
    double *old_displacements;           /* d at the ends of the last parts, newest first */
    double lengths[COUPLING_LEVELS - 1]; /* of those parts; zero where there was none */
    double longest;                      /* that the next part may be; zero before the first */

    /* 1/m: the least ratio of the fluid's first residual to the change in the solid's displacement; or zero.
     */
    double sensitivity;

    bool history_valid; /* the secants and the compliances are those of parts like the next */

    const Physics *culprit; /* of the last failure: the fluid, the solid or the coupling */
    bool warned_of_motion;
    CouplingEffort effort;
} Coupling;
