/* Fluid-solid interaction. Each has its own model; the solid moves the fluid's walls, the fluid loads the
 * solid, and each step iterates until the two agree. This is what its files share. All that takes an error is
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
    double *fluid_displacement;          /* to the fluid */
    double *solid_displacement;          /* by the solid */
    double *old_displacements;           /* as given at the ends of the last parts, newest first */
    double lengths[COUPLING_LEVELS - 1]; /* of those parts; zero where there was none */
    double longest;                      /* that the next part may be; zero before the first */

    /* 1/m: the least ratio of the fluid's first residual to the change in the solid's answer; or zero. */
    double sensitivity;

    bool history_valid; /* the secants and the compliances are those of parts like the next */

    const Physics *culprit; /* of the last failure: the fluid, the solid or the coupling */
    bool warned_of_motion;
    CouplingEffort effort;
} Coupling;

/* iteration.c, for the PhysicsType. Both sides are loaded at the end of the part. */
bool coupling_solve(Physics *physics, const Step *part, GError **error);
void coupling_accept(Physics *physics, const Step *part);
void coupling_rewind(Physics *physics);

/* stepping.c, likewise. */
StepPolicy coupling_step_policy(Physics *physics);
double coupling_longest_part(const Physics *physics);
bool coupling_may_retry(Physics *physics);
char *coupling_advise(Physics *physics, const Step *part, const char **culprit);
bool coupling_review(Physics *physics, GError **error);

/* Under the fluid's present force; fills solid_displacement, but for the chambers. */
static inline bool coupling_solve_solid(Coupling *self, const Step *part, GError **error)
{
    self->culprit = self->solid;
    transfer_forces(self->transfer, self->fluid);
    if (!self->solid->type->solve(self->solid, part, error))
        return false;
    self->culprit = &self->physics;
    transfer_read_displacement(self->transfer, self->solid, self->solid_displacement);
    return true;
}

/* chambers.c */
/* Gives the fluid the pressures of fluid_displacement. */
void coupling_set_chamber_pressures(const Coupling *self);
/* After both have been solved: finds the compliances anew; fills the rest of solid_displacement. */
bool coupling_measure_chambers(Coupling *self, const Step *part, GError **error);
void coupling_update_chambers(const Coupling *self);
