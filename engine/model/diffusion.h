/* The balance that heat and pore pressure share:
 *
 *     d/dt (capacity u + offset) - div(conductivity grad u) = source,
 *     conductivity grad u . n = inflow - film u   where u is not prescribed.
 */
#pragma once

#include "discretisation/backward.h"
#include "discretisation/reconstruction.h"
#include "model/physics.h"

typedef struct {
    Physics physics;
    const char *value_key; /* the condition that prescribes u */
    double time;           /* of the conditions */

    /* For the physics to fill: at the material points, then at the surface points. */
    double *capacity, *conductivity, *source, *offset;
    double *inflow, *film;
    unsigned char *side_flags; /* SIDE_LOADED is for the physics to set */

    double *value; /* u at the material points */

    /* The rest is private. */
    double *old_content, *older_content;
    double last_length;
    Backward rate;
    Stiffness *stiffness;
    Projector *held;
    Lanes *prescribed;
    Reconstruction *reconstruction; /* for the results */
} Diffusion;

/* Allocates the arrays. */
void diffusion_init(Diffusion *self, const PhysicsType *type, Model *model, const char *value_key);
/* Once capacity and conductivity are filled. The content starts as capacity times the initial value. */
bool diffusion_start(Diffusion *self, const Value *initial, GError **error);
/* Once source, inflow and film are filled for the time. */
bool diffusion_load(Diffusion *self, double time, GError **error);

/* For the PhysicsType. The total is the outward flow. */
void diffusion_free(Physics *physics);
bool diffusion_solve(Physics *physics, const Step *step, GError **error);
void diffusion_accept(Physics *physics, const Step *step);
void diffusion_resume(Physics *physics);
void diffusion_prepare_results(Physics *physics);
void diffusion_release_results(Physics *physics);
void diffusion_sample(const Physics *physics, Place place, double *values, double *trust);
void diffusion_total(const Physics *physics, int side, double *values);
