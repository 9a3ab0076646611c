/* What the files of the coupling share. */
#pragma once

#include "physics/couplings/fluid_solid/coupling.h"
#include "physics/couplings/fluid_solid/transfer.h"
#include "solvers/acceleration/accelerator.h"

enum {
    COUPLING_LEVELS = 3 /* of the past, that the predictor reads */
};

typedef struct {
    Physics physics;
    const Section *section;
    Model *fluid_model, *solid_model;
    Physics *fluid, *solid;
    Transfer *transfer;
    Accelerator *accelerator;
    Listener listener;
    bool one_way;

    int chamber_count;
    double *compliances; /* m/Pa: how far each chamber's walls give way to its pressure */

    /* Displacements of the interface, followed by those that stand for the chambers' pressures. */
    int size;
    double *given;                       /* to the fluid */
    double *answered;                    /* by the solid */
    double *past;                        /* as given at the ends of the last parts, newest first */
    double lengths[COUPLING_LEVELS - 1]; /* of those parts; zero where there was none */
    double longest;                      /* that the next part may be; zero before the first */

    /* 1/m: the least ratio of the fluid's first residual to the change in the solid's answer; or zero. */
    double sensitivity;

    bool informed; /* the secants and the compliances are those of parts like the next */

    const Physics *culprit; /* of the last failure: the fluid, the solid or the coupling */
    bool warned_of_motion;
    CouplingEffort effort;
} Coupling;

/* iteration.c. A part is given as the physics take it, and both sides are loaded at its end. */
bool coupling_solve(Coupling *self, const Step *part, GError **error);
/* Under the fluid's present force; fills answered, but for the chambers. */
bool coupling_solve_solid(Coupling *self, const Step *part, GError **error);
void coupling_accept(Coupling *self, const Step *part);
/* After a part that is not accepted. */
void coupling_rewind(Coupling *self);

/* chambers.c */
/* Gives the fluid the pressures of given. */
void coupling_press_chambers(const Coupling *self);
/* After both have been solved: finds the compliances anew; fills the rest of answered. */
bool coupling_measure_chambers(Coupling *self, const Step *part, GError **error);
void coupling_answer_chambers(const Coupling *self);
